// An interpreter of bytecode, with a `switch` and a frozen table of opcodes.
(function () {
  "use strict";
  const Op = Object.freeze({ PUSH: 0, ADD: 1, MUL: 2, DUP: 3, SWAP: 4, DEC: 5, JNZ: 6, MOD: 7, HALT: 8 });
  function run(code) {
    const stack = [];
    let pc = 0, top = 0;
    const push = (value) => { stack[top++] = value; };
    const pop = () => stack[--top];
    for (;;) {
      switch (code[pc++]) {
        case Op.PUSH: push(code[pc++]); break;
        case Op.ADD: push(pop() + pop()); break;
        case Op.MUL: push(pop() * pop()); break;
        case Op.DUP: push(stack[top - 1]); break;
        case Op.SWAP: { const a = pop(), b = pop(); push(a); push(b); break; }
        case Op.DEC: push(pop() - 1); break;
        case Op.JNZ: pc = pop() ? code[pc] : pc + 1; break;
        case Op.MOD: push(pop() % code[pc++]); break;
        case Op.HALT: return stack[0];
      }
    }
  }
  print(run([0, 1, 0, 25000, 4, 0, 3, 2, 0, 1, 1, 7, 10007, 4, 5, 3, 6, 4, 8]));
})();
