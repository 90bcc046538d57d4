//! Generates the `mulx`/`adcx`/`adox` routines of the schoolbook product.
//!
//! Intrinsics cannot ask for two carry chains side by side, so these are assembly. Every
//! routine takes `(out, strip, rows, count)`; the runtime documents what each one does.

mod assembly;
mod window;

use proc_macro2::TokenStream;
use quote::quote;

use self::{
    assembly::{Instruction::*, Operand, Register::*},
    window::{COUNT, LOW, OUT, ROWS, STRIP, Window},
};

/// A loop has registers for a window this wide.
const WIDTH: usize = 8;
/// Straight code needs no counter.
const UNROLLED_WIDTH: usize = 9;

/// The tables of routines, as Rust items that use the runtime's type `Routine`.
pub fn adx_routines() -> TokenStream {
    let products = (1..=UNROLLED_WIDTH).flat_map(|width| (1..=width).map(move |rows| function(product(width, rows))));
    let product_count = UNROLLED_WIDTH * (UNROLLED_WIDTH + 1) / 2;
    let squares = (1..=UNROLLED_WIDTH).map(|width| function(square(width)));
    let first_strips = (1..=WIDTH).map(|width| function(strip(width, false)));
    let first_triangles = (1..=WIDTH).map(|width| function(first_triangle(width)));
    let [next_strip, next_triangle, diagonal, by_limb] =
        [strip(WIDTH, true), next_triangle(), diagonal(), by_limb()].map(function);
    quote! {
        const WIDTH: usize = #WIDTH;
        const UNROLLED_WIDTH: usize = #UNROLLED_WIDTH;
        static PRODUCTS: [Routine; #product_count] = [#(#products),*];
        static SQUARES: [Routine; UNROLLED_WIDTH] = [#(#squares),*];
        static FIRST_STRIPS: [Routine; WIDTH] = [#(#first_strips),*];
        static FIRST_TRIANGLES: [Routine; WIDTH] = [#(#first_triangles),*];
        const NEXT_STRIP: Routine = #next_strip;
        const NEXT_TRIANGLE: Routine = #next_triangle;
        const DIAGONAL: Routine = #diagonal;
        const BY_LIMB: Routine = #by_limb;
    }
}

fn product(width: usize, rows: usize) -> Window {
    let mut window = Window::new(&[COUNT]);
    window.first_row(ROWS.at(0), 0, width, OUT.at(0));
    (1..rows).for_each(|row| window.row(ROWS.at(row), 0, OUT.at(row), false));
    window.retire(width, rows);
    window
}

fn strip(width: usize, accumulate: bool) -> Window {
    let mut window = looping_rows(width, accumulate);
    window.retire(width, 0);
    window
}

/// `OUT` and `ROWS` point past the last row, and `COUNT` is minus the number of rows.
fn looping_rows(width: usize, accumulate: bool) -> Window {
    let mut window = Window::new(&[]);
    window.fill_with_zeros(width);
    window.code.push(Top);
    window.row(ROWS.indexed(COUNT), 0, OUT.indexed(COUNT), accumulate);
    window.code.push(Repeat);
    window
}

/// Sums the products of different limbs of the strip, each pair once.
fn first_triangle(width: usize) -> Window {
    let mut window = Window::new(&[COUNT, ROWS]);
    window.code.push(Mov(OUT.at(0), Operand::Zero));
    if width > 1 {
        window.first_row(STRIP.at(0), 1, width - 1, OUT.at(1));
        window.retire(1, 2);
    }
    finish_triangle(window, 1, width)
}

fn next_triangle() -> Window {
    let mut window = looping_rows(WIDTH, true);
    window.retire(1, 0);
    finish_triangle(window, 0, WIDTH)
}

/// Each row is one limb narrower than the last, and starts two limbs higher.
fn finish_triangle(mut window: Window, first_row: usize, width: usize) -> Window {
    for row in first_row..width - 1 {
        window.row(STRIP.at(row), row + 1, OUT.at(2 * row + 1), false);
        window.retire(1, 2 * row + 2);
    }
    window.code.push(Mov(OUT.at(2 * width - 1), Operand::Zero));
    window
}

fn square(width: usize) -> Window {
    let mut window = first_triangle(width);
    double_and_add_squares(&mut window, |window, limb| (0..width).for_each(|index| limb(window, index)));
    window
}

fn diagonal() -> Window {
    let mut window = Window::new(&[ROWS]);
    double_and_add_squares(&mut window, |window, limb| {
        window.code.push(Top);
        limb(window, 0);
        window.code.extend([Lea(STRIP, STRIP.at(1)), Lea(OUT, OUT.at(2)), RepeatKeepingFlags]);
    });
    window
}

/// Calls `arrange` with what doubles two limbs of the result and adds a limb's square to them.
fn double_and_add_squares(window: &mut Window, arrange: impl FnOnce(&mut Window, &dyn Fn(&mut Window, usize))) {
    let (high, sum) = (window.take(), window.take());
    window.code.push(Clear(LOW));
    arrange(window, &|window, index| {
        window.code.extend([Mov(Rdx.into(), STRIP.at(index)), Mulx { high, low: LOW, by: Rdx.into() }]);
        for (half, limb) in [(LOW, OUT.at(2 * index)), (high, OUT.at(2 * index + 1))] {
            window.code.extend([
                Mov(sum.into(), limb),
                Adcx(sum, sum.into()),
                Adox(sum, half.into()),
                Mov(limb, sum.into()),
            ]);
        }
    });
}

/// One long row, `WIDTH` limbs to a turn: a window of one limb would wait on its own carry.
fn by_limb() -> Window {
    let mut window = Window::new(&[]);
    let highs = [window.take(), window.take()];
    window.code.extend([Mov(Rdx.into(), ROWS.at(0)), Mov(highs[0].into(), OUT.at(0)), Clear(LOW), Top]);
    for column in 0..WIDTH {
        let multiply = Mulx { high: highs[1 - column % 2], low: LOW, by: STRIP.at(column) };
        window.code.extend([multiply, Adc(LOW, highs[column % 2].into()), Mov(OUT.at(column), LOW.into())]);
    }
    window.code.extend([Lea(STRIP, STRIP.at(WIDTH)), Lea(OUT, OUT.at(WIDTH)), Repeat]);
    window.code.extend([Adc(highs[0], Operand::Zero), Mov(OUT.at(0), highs[0].into())]);
    window
}

/// An expression for a function that runs the window's code, under any calling convention.
fn function(window: Window) -> TokenStream {
    let arguments = [OUT, STRIP, ROWS, COUNT];
    let (saved, clobbered): (Vec<_>, Vec<_>) = window
        .touched
        .into_iter()
        .filter(|register| !arguments.contains(register))
        .partition(|register| register.is_reserved());
    let pushes = saved.iter().map(|register| format!("push {register}"));
    let pops = saved.iter().rev().map(|register| format!("pop {register}"));
    let code = pushes.chain(window.code.iter().map(ToString::to_string)).chain(pops).collect::<Vec<_>>().join("\n");
    let options = saved.is_empty().then(|| quote!(options(nostack)));
    let [out, strip, rows, count] = arguments.map(|register| register.to_string());
    let clobbered = clobbered.iter().map(ToString::to_string);
    quote!({
        unsafe fn routine(out: *mut u64, strip: *const u64, rows: *const u64, count: isize) {
            // SAFETY: the caller vouches for the processor and the lengths; every register written is declared or saved.
            unsafe {
                ::core::arch::asm!(
                    #code,
                    inout(#out) out => _, inout(#strip) strip => _, inout(#rows) rows => _, inout(#count) count => _,
                    #(out(#clobbered) _,)*
                    #options
                );
            }
        }
        routine
    })
}
