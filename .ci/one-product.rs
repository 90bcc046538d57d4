//! A program that only calls `multiply`. With `--cfg without` it does not, and has the size to subtract.

#![allow(unexpected_cfgs)]

fn main() {
    let limbs = vec![3_u64; std::env::args().count()];
    #[cfg(not(without))]
    let limbs = toom_runtime::multiply(&limbs, &limbs.clone());
    println!("{}", limbs.len());
}
