/** `String.prototype`. */
$vm.ObjectGetPrototypeOf("");
