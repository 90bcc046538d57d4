//! Uses the kernel that `build.rs` wrote: `cargo run -p build-script-example`.

include!(concat!(env!("OUT_DIR"), "/five.rs"));

fn main() {
    println!("D = {}, and 11111^2 has the digits {:?}", five::TABLES.d(), five::square(&[1; 5]));
}

#[test]
fn the_written_kernel_multiplies() {
    assert_eq!(five::square(&[1; 5]), [1, 2, 3, 4, 5, 4, 3, 2, 1]);
}
