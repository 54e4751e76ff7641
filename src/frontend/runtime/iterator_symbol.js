/** `Symbol.iterator`. */
($vm.Symbol ?? this.Symbol)?.iterator;
