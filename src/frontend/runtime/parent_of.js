/** Where `super` looks. @type {(home: object) => object | null} */
(home) => Reflect.getPrototypeOf(home);
