//! Asks the processor, once, what it can run. `std`'s macro would not serve `no_std` builds.

use core::{
    arch::x86_64::{__cpuid_count, _xgetbv},
    sync::atomic::{
        AtomicBool, AtomicU8,
        Ordering::{Acquire, Relaxed, Release},
    },
};

use crate::arch::Backend;

/// Each needs one tier of features more than the one before.
pub(crate) const BACKENDS: [Backend; 4] = [Backend::Portable, Backend::Avx2, Backend::Avx512, Backend::Avx512Ifma];

macro_rules! enabled {
    ($($feature:literal),*) => { cfg!(all($(target_feature = $feature),*)) };
}

/// The number of tiers of features that the build's own target features guarantee.
const COMPILED: usize = count([
    enabled!("avx2", "fma", "bmi1", "bmi2"),
    enabled!("avx512f", "avx512dq", "avx512bw", "avx512vl"),
    enabled!("avx512ifma", "avx512vbmi"),
]);

/// Whether detection is skipped. It is if the build already has every feature, or in an SGX enclave, where `cpuid`
/// faults.
const IS_FIXED: bool = COMPILED == BACKENDS.len() - 1 && enabled!("adx") || cfg!(target_env = "sgx");

/// The best back end as an index into `BACKENDS`, out of range before detection. `HAS_ADX` is stored first.
static BEST: AtomicU8 = AtomicU8::new(u8::MAX);
static HAS_ADX: AtomicBool = AtomicBool::new(false);

#[inline]
pub(crate) fn best_backend() -> Backend {
    if IS_FIXED {
        return BACKENDS[COMPILED];
    }
    match BEST.load(Acquire) {
        3 => BACKENDS[3],
        2 => BACKENDS[2],
        1 => BACKENDS[1],
        0 => BACKENDS[0],
        _ => detect(),
    }
}

/// Whether `mulx`, `adcx` and `adox` may run. Unless the build promises them, it is false until the processor has been
/// asked. Haswell and valgrind have AVX2 without ADX. MemorySanitizer would take the limbs that assembly writes for
/// unwritten, so under it none runs.
#[inline(always)]
pub(super) fn has_adx() -> bool {
    !cfg!(toom_memory_sanitizer) && (enabled!("adx", "bmi2") || !IS_FIXED && HAS_ADX.load(Relaxed))
}

/// Counts the tiers of features up to the first that is missing.
const fn count([avx2, avx512, ifma]: [bool; 3]) -> usize {
    avx2 as usize + (avx2 && avx512) as usize + (avx2 && avx512 && ifma) as usize
}

#[cold]
fn detect() -> Backend {
    let has = |register: u64, bits: &[u32]| bits.iter().all(|bit| register >> bit & 1 == 1);
    #[allow(unused_unsafe, reason = "newer compilers count it as safe")]
    // SAFETY: every x86-64 processor has this instruction, and an SGX enclave never comes here.
    let cpuid = |leaf: u32| unsafe { __cpuid_count(leaf, 0) };
    let mut best = COMPILED;
    // FMA, OSXSAVE and AVX.
    if cpuid(0).eax >= 7 && has(cpuid(1).ecx.into(), &[12, 27, 28]) {
        // SAFETY: OSXSAVE says that this instruction exists.
        let saved_registers = unsafe { _xgetbv(0) };
        let extended = cpuid(7);
        let (ebx, ecx) = (extended.ebx.into(), extended.ecx.into());
        let tiers = [
            has(saved_registers, &[1, 2]) && has(ebx, &[3, 5, 8]), // BMI1, AVX2, BMI2
            has(saved_registers, &[5, 6, 7]) && has(ebx, &[16, 17, 30, 31]), // AVX-512 F, DQ, BW, VL
            has(ebx, &[21]) && has(ecx, &[1]),                     // IFMA, VBMI
        ];
        best = best.max(count(if cfg!(toom_avx512_model) { [tiers[0]; 3] } else { tiers }));
        HAS_ADX.store(tiers[0] && has(ebx, &[19]), Relaxed);
    }
    BEST.store(best as u8, Release);
    BACKENDS[best]
}

#[cfg(all(test, feature = "std", not(toom_avx512_model)))]
#[test]
fn agrees_with_std() {
    use std::is_x86_feature_detected as has;
    let avx2 = has!("avx2") && has!("fma") && has!("bmi1") && has!("bmi2");
    let avx512 = avx2 && has!("avx512f") && has!("avx512dq") && has!("avx512bw") && has!("avx512vl");
    let ifma = avx512 && has!("avx512ifma") && has!("avx512vbmi");
    assert_eq!(detect(), BACKENDS[usize::from(avx2) + usize::from(avx512) + usize::from(ifma)]);
    assert_eq!((best_backend(), has_adx()), (detect(), avx2 && has!("adx")));
}
