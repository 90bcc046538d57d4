//! The Lucas-Lehmer test: 2^p - 1 is prime if and only if p - 2 rounds of s = s^2 - 2, from 4, end at zero.
//!
//! `cargo run --release --example lucas_lehmer [P]`

use std::{env, process::ExitCode, time::Instant};

use toom_runtime::square_into;

/// `p` is odd, so it ends inside a limb.
fn is_mersenne_prime(p: usize) -> bool {
    let (len, top_bits) = (p / 64 + 1, p % 64);
    let top_mask = (1 << top_bits) - 1;
    let mut modulus = vec![u64::MAX; len];
    modulus[len - 1] = top_mask;
    let (mut s, mut square) = (vec![0; len], vec![0; 2 * len]);
    s[0] = 4;
    for _ in 2..p {
        square_into(&mut square, &s);
        // Since 2^p = 1, the bits from p up join those below. Adding the modulus keeps the sum above 2.
        let mut carry = -2;
        for (index, limb) in s.iter_mut().enumerate() {
            let high = square[len - 1 + index] >> top_bits | square[len + index] << (64 - top_bits);
            carry += i128::from(square[index] & modulus[index]) + i128::from(high) + i128::from(modulus[index]);
            (*limb, carry) = (carry as u64, carry >> 64);
        }
        let mut overflow = (carry as u64) << (64 - top_bits) | s[len - 1] >> top_bits;
        while overflow != 0 {
            s[len - 1] &= top_mask;
            s.iter_mut().try_fold(overflow, |carry, limb| {
                let passes;
                (*limb, passes) = limb.overflowing_add(carry);
                passes.then_some(1)
            });
            overflow = s[len - 1] >> top_bits;
        }
    }
    s == modulus || s.iter().all(|&limb| limb == 0)
}

fn main() -> ExitCode {
    let p = env::args().nth(1).map_or(Some(44_497), |text| text.parse().ok());
    let Some(p) = p.filter(|p| (3..100_000_000).contains(p) && p % 2 == 1) else {
        eprintln!("the exponent must be an odd number from 3 to 99,999,999");
        return ExitCode::FAILURE;
    };
    let start = Instant::now();
    let verdict = if is_mersenne_prime(p) { "prime" } else { "composite" };
    println!("2^{p} - 1 is {verdict} ({:.2?})", start.elapsed());
    ExitCode::SUCCESS
}

#[test]
fn finds_the_known_exponents() {
    let found: Vec<usize> = (3..1300).step_by(2).chain([44_497]).filter(|&p| is_mersenne_prime(p)).collect();
    assert_eq!(found, [3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127, 521, 607, 1279, 44_497]);
}
