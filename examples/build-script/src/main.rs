//! Uses the kernels that `build.rs` wrote: `cargo run -p build-script-example`.

include!(concat!(env!("OUT_DIR"), "/kernels.rs"));

fn main() {
    println!("D = {}, and five limbs of 1 have the square {:?}", five::TABLES.d(), five::square(&[1; 5]));
    println!("With sixteen: {:?}", alone::square_fixed(&[1; 16]));
}

#[test]
fn the_written_kernels_multiply() {
    assert_eq!(five::square(&[1; 5]), [1, 2, 3, 4, 5, 4, 3, 2, 1]);
    assert_eq!(alone::square_fixed(&[1; 16])[..31], five::square(&[1; 16]));
}
