use super::check;
use crate::opt::counting::PASS;

#[test]
fn a_wide_integer_counts_up_within_its_block() {
    let padding = "r9 = GlobalObject\n".repeat(500);
    let before = "
          r0 = Const 255
          r1 = Const 256
          r2 = Const 257
          r3 = Const 259
        L0:
          r4 = Const 260
          Return r4
    ";
    let after = "
          r0 = Const 255
          r1 = Const 256
          r2 = Increment r1
          r3 = Const 259
        L0:
          r4 = Const 260
          Return r4
    ";
    let padded = |code: &str| padding.clone() + code.trim();
    check(&PASS, &padded(before), &padded(after));
}
