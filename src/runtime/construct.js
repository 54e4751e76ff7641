/** `super(...list)`. @type {(parent: Function, list: unknown[], newTarget: Function) => object} */
(parent, list, newTarget) => Reflect.construct(parent, list, newTarget);
