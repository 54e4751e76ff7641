/** @type {(message: string) => never} */
(message) => {
  throw new ReferenceError(message);
};
