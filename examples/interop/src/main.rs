//! dashu and rug lend their limbs, which are `u64`s on a 64-bit target. Run `cargo run` in this folder.

use dashu_int::{IBig, UBig};
use rug::{Integer, integer::Order};

fn multiply_dashu(a: &IBig, b: &IBig) -> IBig {
    let ((a_sign, a), (b_sign, b)) = (a.as_sign_words(), b.as_sign_words());
    IBig::from_parts(a_sign * b_sign, UBig::from_words(&toom_runtime::multiply(a, b)))
}

fn multiply_rug(a: &Integer, b: &Integer) -> Integer {
    let magnitude = Integer::from_digits(&toom_runtime::multiply(a.as_limbs(), b.as_limbs()), Order::Lsf);
    if a.is_negative() == b.is_negative() { magnitude } else { -magnitude }
}

fn main() {
    let texts = ["0".to_owned(), "-7".to_owned(), "123456789".repeat(500), format!("-{}", "98".repeat(9000))];
    for (a, b) in texts.iter().flat_map(|a| texts.iter().map(move |b| (a, b))) {
        let [x, y] = [a, b].map(|text| text.parse::<IBig>().expect("it is a number"));
        assert_eq!(multiply_dashu(&x, &y), &x * &y);
        let [x, y] = [a, b].map(|text| text.parse::<Integer>().expect("it is a number"));
        assert_eq!(multiply_rug(&x, &y), x * y);
    }
    println!("dashu and rug agree with every product");
}
