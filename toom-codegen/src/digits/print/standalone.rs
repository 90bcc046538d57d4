//! A fixed-size kernel as source that needs no crate, in any edition.

use super::{
    built_in::AVX2_CONVERSIONS,
    dialect::Dialect,
    fixed::{Function, constants, fixed_documentation},
    routine,
};
use crate::{
    digits::{
        fixed::FixedPlan,
        plan::{DigitPlan, GROUP},
        steps::{Routine, Signature},
    },
    spec::Error,
    tokens::Code,
};

/// Below this many limbs the portable product is faster than digits, so only it is emitted. Measured on a Zen 3.
const SHORTEST_ON_DIGITS: usize = 8;

/// The `cfg` for the AVX2 code. A target without SSE2 may not use vector registers, the assembly takes 64-bit pointers,
/// and Miri cannot run assembly.
const ON_X86_64: &str =
    r#"#[cfg(all(target_arch = "x86_64", target_feature = "sse2", target_pointer_width = "64", not(miri)))]"#;

const NOTATION: &str = "\
    //! An operand is cut into digits of B bits, and two neighbours make a pair. With X = 2^B and Y = X^2 it is the sum
    //! of (a0 + a1 X) Y^i over its pairs. A vector holds pair i of both operands in 32-bit lanes, as (a0, b0, a1,
    //! b0, a0, b1, a1, b1), or a column in 64-bit lanes: sums of the products (a0 b0, a1 b0, a0 b1, a1 b1). Lanes wrap,
    //! so only the factors and the final columns need bounds. The carries are propagated once, at the end.";

/// The module, which `opening` opens: its attributes, its visibility and its name.
pub(crate) fn standalone(fixed: &FixedPlan, opening: &str) -> Result<String, Error> {
    let (mut code, has_digits) = (Code::default(), fixed.limbs >= SHORTEST_ON_DIGITS);
    code.lines(format!("{opening} {{\n//! Products and squares of {} limbs, in constant time.\n//!", fixed.limbs));
    if has_digits {
        code.lines("//! With AVX2 they follow these plans, and elsewhere they are schoolbook products.\n//!");
        fixed_documentation(fixed).lines().for_each(|line| code.lines(format!("//! {line}")));
    } else {
        code.lines(format!(
            "//! They are schoolbook products, since vectors are slower below {SHORTEST_ON_DIGITS} limbs."
        ));
    }
    code.lines("");
    let routines = fixed.routines()?;
    let [optimised, unoptimised] = fixed.stack_bytes(&routines).map(|bytes| bytes / 1024);
    constants(
        &mut code,
        fixed,
        [&format!("in any build. An optimised one needs only {optimised} KiB"), &format!("{unoptimised} << 10")],
    );
    for plan in &fixed.plans {
        let Function { name, summary, parameters, arguments, result, .. } = Function::new(plan);
        code.lines(format!("/// {summary}\n#[inline]\n#[must_use]\npub fn {name}({parameters}) -> {result} {{"));
        if has_digits {
            code.lines(format!(
                "{ON_X86_64}
                if avx2::is_available() {{
                    // SAFETY: the processor has AVX2.
                    return unsafe {{ avx2::{name}({arguments}) }};
                }}"
            ));
        }
        code.lines(format!("portable::{name}({arguments})\n}}\n"));
    }
    portable(&mut code, fixed);
    if has_digits {
        avx2(&mut code, fixed, &routines);
    }
    code.lines("}");
    Ok(code.text)
}

fn portable(code: &mut Code, fixed: &FixedPlan) {
    let [product, square] = fixed.plans.each_ref().map(Function::new);
    code.lines(format!(
        "/// The portable twin.
        pub mod portable {{
            use super::LIMBS;

            /// {}
            #[inline]
            #[must_use]
            pub fn multiply_fixed({}) -> {} {{
                let mut out = [0; 2 * LIMBS];
                for (row, &factor) in b.iter().enumerate() {{
                    out[row + LIMBS] = add_multiple(&mut out[row..], a, factor);
                }}
                out
            }}

            /// {}
            #[inline]
            #[must_use]
            pub fn square_fixed({}) -> {} {{
                // a^2 = 2 (sum of a_i a_j over i < j) + (sum of a_i^2).
                let (mut out, mut carry) = ([0; 2 * LIMBS], 0);
                for (row, &factor) in a.iter().enumerate() {{
                    out[row + LIMBS] = add_multiple(&mut out[2 * row + 1..], &a[row + 1..], factor);
                }}
                for (pair, &limb) in out.chunks_mut(2).zip(a) {{
                    let (low, high) = multiply_add(limb, limb, 0, 0);
                    (pair[0], carry) = multiply_add(pair[0], 2, low, carry);
                    (pair[1], carry) = multiply_add(pair[1], 2, high, carry);
                }}
                out
            }}

            /// Adds `addend` times `factor` to the limbs of `sum` that it overlaps, and returns the carry.
            #[inline]
            fn add_multiple(sum: &mut [u64], addend: &[u64], factor: u64) -> u64 {{
                let mut carry = 0;
                for (limb, &other) in sum.iter_mut().zip(addend) {{
                    (*limb, carry) = multiply_add(other, factor, *limb, carry);
                }}
                carry
            }}

            /// The low and the high limb of w x + y + z, which is below 2^128.
            #[inline]
            fn multiply_add(w: u64, x: u64, y: u64, z: u64) -> (u64, u64) {{
                let sum = u128::from(w).wrapping_mul(u128::from(x)).wrapping_add(u128::from(y)).wrapping_add(u128::from(z));
                (sum as u64, (sum >> 64) as u64)
            }}
        }}",
        product.summary, product.parameters, product.result, square.summary, square.parameters, square.result
    ));
}

fn avx2(code: &mut Code, fixed: &FixedPlan, routines: &[Vec<Routine<'_>>; 2]) {
    code.lines(format!(
        r#"
        {ON_X86_64}
        #[allow(unused_unsafe, reason = "which intrinsics are safe depends on the version of Rust")]
        mod avx2 {{
            {NOTATION}

            // Edition 2015 knows no `core` without this.
            extern crate core as base;

            use self::base::arch::{{asm, x86_64::*}};
            use self::base::mem::MaybeUninit;
            use self::base::sync::atomic::{{AtomicU8, Ordering::Relaxed}};

            use self::conversions::*;

            type Block = __m256i;

            /// Whether the processor has AVX2, and the system saves its registers. An SGX enclave may not ask.
            #[inline]
            pub(super) fn is_available() -> bool {{
                const UNKNOWN: u8 = 2;
                static ANSWER: AtomicU8 = AtomicU8::new(UNKNOWN);
                if cfg!(any(target_feature = "avx2", target_env = "sgx")) {{
                    return cfg!(target_feature = "avx2");
                }}
                if ANSWER.load(Relaxed) == UNKNOWN {{
                    // SAFETY: x86-64 has `cpuid`, and OSXSAVE says that `xgetbv` exists.
                    let has_avx2 = unsafe {{
                        // OSXSAVE and AVX, then the SSE and AVX states, then AVX2.
                        let has_avx = __cpuid_count(0, 0).eax >= 7 && __cpuid_count(1, 0).ecx >> 27 & 3 == 3;
                        has_avx && _xgetbv(0) & 6 == 6 && __cpuid_count(7, 0).ebx >> 5 & 1 == 1
                    }};
                    ANSWER.store(u8::from(has_avx2), Relaxed);
                }}
                ANSWER.load(Relaxed) == 1
            }}
        "#
    ));
    fixed.plans.iter().zip(routines).for_each(|(plan, routines)| entry(code, plan, routines[0].signature));
    code.lines(routine::KEY);
    code.lines("");
    routines.iter().flatten().for_each(|each| routine::write(code, Dialect::Avx2, each));
    code.lines("mod conversions {");
    AVX2_CONVERSIONS.lines().for_each(|line| code.verbatim(line));
    code.lines("}\n}");
}

/// Unpacks, calls the top of the tree, and packs.
fn entry(code: &mut Code, plan: &DigitPlan, top: Signature) {
    let Function { name, parameters, second, result, .. } = Function::new(plan);
    let (bits, pairs, blocks, scale) = (plan.bits, plan.pairs(), plan.blocks(), plan.tree().scale_bits());
    let (columns, packed) = (2 * pairs - 1, 1 + GROUP * (16 * plan.limbs).div_ceil(bits as usize));
    let (call, work) = (top.call(Dialect::Avx2, "product, pairs", ""), if top.takes_work() { "work" } else { "_" });
    code.lines(format!(
        r#"/// From limbs to {pairs} pairs of {bits}-bit digits, to {columns} columns, and back to limbs. It needs AVX2.
        #[target_feature(enable = "avx2")]
        pub(super) unsafe fn {name}({parameters}) -> {result} {{
            let (mut memory, mut out) = (MaybeUninit::<[Block; {blocks}]>::uninit(), [0; {}]);
            // SAFETY: the processor has AVX2, the operands are not empty, and the last four columns start within `out`.
            // The compiler must assume that the assembly wrote `memory`, and no system changes a page that is written to.
            unsafe {{
                for block in (0..{blocks}).step_by(4096 / 32).chain([{blocks} - 1]) {{
                    memory.as_mut_ptr().cast::<Block>().add(block).write(_mm256_setzero_si256());
                }}
                asm!("/* {{}} */", in(reg) memory.as_mut_ptr(), options(nostack, preserves_flags));
                let (pairs, rest) = memory.assume_init_mut().split_at_mut({pairs});
                let (columns, {work}) = rest.split_at_mut(1 + {columns} + {GROUP});
                unpack({bits}, pairs, a, 0, Some({second}));

                // The columns are packed in fours, and each needs the one before.
                columns[0] = _mm256_setzero_si256();
                let (product, padding) = columns[1..].split_at_mut({columns});
                padding.fill(_mm256_setzero_si256());
                {call};
                let _ = pack::<true>({bits}, &mut out, 0, &columns[..{packed}], {scale}, 0);
            }}
            out
        }}
        "#,
        2 * plan.limbs
    ));
}
