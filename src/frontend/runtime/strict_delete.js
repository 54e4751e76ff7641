/** `delete` in a class that stands in a sloppy function. @type {(object: any, key: any) => boolean} */
(object, key) => delete object[key];
