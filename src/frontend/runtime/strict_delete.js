/** `delete` in strict code whose function the VM takes for sloppy. @type {(object: any, key: any) => boolean} */
(object, key) => delete object[key];
