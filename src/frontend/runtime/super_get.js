/** `super[key]`. @type {(parent: object, key: PropertyKey, receiver: unknown) => unknown} */
(parent, key, receiver) => Reflect.get(parent, key, receiver);
