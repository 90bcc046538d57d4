//! Proved routines as naked functions with unwind information, and the runtime's tables of them.
//!
//! The routines need `rbx` and `rbp`, which `asm!` cannot name. Saving them inside an `asm!` block would falsify the
//! compiler's description of the frame, and a sampling profiler would then crash. So each routine describes its own.

use std::fmt::Write;

use proc_macro2::TokenStream;
use quote::quote;

use super::{
    assembly::Instruction,
    convention::Convention,
    plan::{LONGEST_UNROLLED, Routine},
    prove,
    registers::WIDTH,
};
use crate::spec::Error;

/// A power of two, so that indexing the table takes one shift.
const TABLE_ROW: usize = 16;

/// The type `Routine`, and the tables of routines.
pub fn adx_routines(convention: Convention) -> Result<TokenStream, Error> {
    let any_longer = LONGEST_UNROLLED + 1;
    let table_row = |long: usize| {
        let entries = (0..TABLE_ROW).map(|short| entry(convention, long, short)).collect::<Result<Vec<_>, _>>()?;
        Ok(quote!([#(#entries),*]))
    };
    let whole = (0..=any_longer).map(table_row).collect::<Result<Vec<_>, _>>()?;
    let loops = (1..=WIDTH).map(|short| function(&Routine::looping_product(convention, short), None));
    let loops = loops.collect::<Result<Vec<_>, _>>()?;
    let first_triangles = (1..=WIDTH).map(|len| function(&Routine::first_triangle(convention, len), None));
    let first_triangles = first_triangles.collect::<Result<Vec<_>, _>>()?;
    let [strip, triangle, diagonal] = Routine::parts(convention).map(|routine| function(&routine, None));
    let (strip, triangle, diagonal, abi) = (strip?, triangle?, diagonal?, abi(convention));
    Ok(quote! {
        pub(super) type Routine = unsafe extern #abi fn(*mut u64, *const u64, *const u64, usize);
        pub(super) const WIDTH: usize = #WIDTH;
        const ANY_LONGER: usize = #any_longer;
        pub(super) const TABLE_ROW: usize = #TABLE_ROW;
        pub(super) static WHOLE: [[Option<Routine>; TABLE_ROW]; ANY_LONGER + 1] = [#(#whole),*];
        const LOOPS: [Routine; WIDTH] = [#(#loops),*];
        static FIRST_TRIANGLES: [Routine; WIDTH] = [#(#first_triangles),*];
        const NEXT_STRIP: Routine = #strip;
        const NEXT_TRIANGLE: Routine = #triangle;
        const DIAGONAL: Routine = #diagonal;
    })
}

/// The routine for a whole product of these lengths, as an `Option`.
fn entry(convention: Convention, long: usize, short: usize) -> Result<TokenStream, Error> {
    let Some(product) = Routine::unrolled_product(convention, long, short) else {
        let has_loop = long > WIDTH && (1..=WIDTH).contains(&short);
        return Ok(if has_loop { quote!(Some(LOOPS[#short - 1])) } else { quote!(None) });
    };
    let is_square = long == short && long > 1;
    let entry = if is_square {
        function(&Routine::square(convention, long), Some(&product))?
    } else {
        function(&product, None)?
    };
    Ok(quote!(Some(#entry)))
}

/// An expression for the routine, once it is proved. A square passes operands at two addresses on to `product`.
fn function(routine: &Routine, product: Option<&Routine>) -> Result<TokenStream, Error> {
    let declaration = |name: TokenStream, routine: &Routine, guard: &str, operand: Option<TokenStream>| {
        prove::routine(routine)?;
        let (abi, text) = (abi(routine.convention), assembly(routine.convention, guard, &routine.code));
        let this = (routine.convention == Convention::Windows).then(|| quote!(this = sym #name,));
        Ok(quote! {
            #[unsafe(naked)]
            unsafe extern #abi fn #name(_: *mut u64, _: *const u64, _: *const u64, _: usize) {
                ::core::arch::naked_asm!(#text, #this #operand)
            }
        })
    };
    let [_, long, short, _] = routine.convention.arguments();
    let declarations = match product {
        Some(product) => {
            let guard = format!("cmp {long}, {short}\njne {{product}}\n");
            let square = declaration(quote!(mulx), routine, &guard, Some(quote!(product = sym product)))?;
            let product = declaration(quote!(product), product, "", None)?;
            quote!(#square #product)
        }
        None => declaration(quote!(mulx), routine, "", None)?,
    };
    Ok(quote!({ #declarations mulx }))
}

/// The string that follows `extern`.
pub(crate) fn abi(convention: Convention) -> &'static str {
    match convention {
        Convention::SystemV => "sysv64",
        Convention::Windows => "win64",
    }
}

/// The template for `naked_asm!`: `guard`, then `code` from [`Convention::function`], then `ret`. On Windows it takes
/// the operand `this`, the function's own symbol.
pub(crate) fn assembly(convention: Convention, guard: &str, code: &[Instruction]) -> String {
    let is_windows = convention == Convention::Windows;
    let (open, close) =
        if is_windows { (".seh_proc {this}", ".seh_endproc") } else { (".cfi_startproc", ".cfi_endproc") };
    // Some systems allow an indirect call only to `endbr64`. Elsewhere it does nothing.
    let mut text = format!("{open}\n.p2align 4\nendbr64\n{guard}");
    let pushes = code.iter().take_while(|instruction| matches!(instruction, Instruction::Push(_))).count();
    for (index, instruction) in code.iter().enumerate() {
        if is_windows && index == pushes {
            text += ".seh_endprologue\n";
        }
        // Windows needs no description of an epilogue, since its unwinder recognises `pop`s before a `ret`.
        let written = match (instruction, is_windows) {
            (Instruction::Push(saved), true) => writeln!(text, "{instruction}\n.seh_pushreg {saved}"),
            (Instruction::Push(saved), false) => {
                writeln!(text, "{instruction}\n.cfi_adjust_cfa_offset 8\n.cfi_rel_offset {saved}, 0")
            }
            (Instruction::Pop(saved), false) => {
                writeln!(text, "{instruction}\n.cfi_adjust_cfa_offset -8\n.cfi_restore {saved}")
            }
            _ => writeln!(text, "{instruction}"),
        };
        written.expect("a string takes any text");
    }
    text + "ret\n" + close
}
