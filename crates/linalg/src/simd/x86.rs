//! The vectors of AVX-512 and of AVX2 with FMA.
//!
//! An intrinsic may be called only on a processor that has it. These types are private to the
//! parent module, which uses one only after `Level::is_available` has found its instructions.
//! The safety comments call that "the level is available".

use core::arch::x86_64::*;
use core::ops::{Add, Div, Mul, Sub};

use super::Vector;
use crate::Scalar;

/// Defines methods that touch registers only.
macro_rules! on_registers {
    ($(fn $name:ident $parameters:tt -> $result:ty = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name $parameters -> $result {
            // SAFETY: the level is available, and the body touches no memory.
            unsafe { $body }
        }
    )*};
}

macro_rules! vector {
    (
        $name:ident($register:ty) = [$real:ty; $width:literal], $registers:literal, $features:literal;
        operators: $($trait:ident $method:ident $intrinsic:ident),*;
        fused: $fmadd:ident, $fnmadd:ident;
        sqrt: $sqrt:ident;
        splat: $splat:ident;
        whole: $load:ident, $store:ident;
        masked($pointer:ident, $count:ident, $value:ident): $masked_load:expr, $masked_store:expr;
        $($methods:tt)*
    ) => {
        #[derive(Clone, Copy)]
        pub(super) struct $name($register);

        $(impl $trait for $name {
            type Output = Self;
            on_registers! { fn $method(self, b: Self) -> Self = Self($intrinsic(self.0, b.0)); }
        })*

        impl<T: Scalar<Real = $real>> Vector<T> for $name {
            const LANES: usize = $width / T::COMPONENTS;
            const REGISTERS: usize = $registers;

            #[inline(always)]
            fn enter<O>(body: impl FnOnce() -> O) -> O {
                #[target_feature(enable = $features)]
                #[inline(never)]
                fn compiled_for_level<O>(body: impl FnOnce() -> O) -> O {
                    body()
                }
                // SAFETY: the level is available.
                unsafe { compiled_for_level(body) }
            }

            #[inline(always)]
            fn load(x: &[T]) -> Self {
                let ($pointer, $count) = (x.as_ptr().cast::<$real>(), x.len() * T::COMPONENTS);
                // SAFETY: the level is available. A scalar is laid out as its components, so `x`
                // is `count` reals, and a masked load touches no more than those.
                Self(unsafe { if $count >= $width { $load($pointer) } else { $masked_load } })
            }

            #[inline(always)]
            fn store(self, x: &mut [T]) {
                let ($pointer, $count) = (x.as_mut_ptr().cast::<$real>(), x.len() * T::COMPONENTS);
                let $value = self.0;
                // SAFETY: as for `load`.
                unsafe { if $count >= $width { $store($pointer, $value) } else { $masked_store } }
            }

            #[inline(always)]
            fn prefetch(x: &[T], ahead: usize) {
                // SAFETY: every x86-64 processor has it, and it faults on no address.
                unsafe { _mm_prefetch::<_MM_HINT_T0>(x.as_ptr().wrapping_add(ahead).cast()) }
            }

            on_registers! {
                fn splat(x: $real) -> Self = Self($splat(x));
                fn mul_add(self, b: Self, c: Self) -> Self = Self($fmadd(self.0, b.0, c.0));
                fn neg_mul_add(self, b: Self, c: Self) -> Self = Self($fnmadd(self.0, b.0, c.0));
                fn sqrt(self) -> Self = Self($sqrt(self.0));
                $($methods)*
            }
        }
    };
}

/// The AVX2 mask of the first `$count` of eight 32-bit components.
macro_rules! first {
    ($count:expr) => {
        _mm256_cmpgt_epi32(
            _mm256_set1_epi32($count as i32),
            _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7),
        )
    };
}

vector! {
    F64x8(__m512d) = [f64; 8], 32, "avx512f,avx512vl";
    operators: Add add _mm512_add_pd, Sub sub _mm512_sub_pd,
        Mul mul _mm512_mul_pd, Div div _mm512_div_pd;
    fused: _mm512_fmadd_pd, _mm512_fnmadd_pd;
    sqrt: _mm512_sqrt_pd;
    splat: _mm512_set1_pd;
    whole: _mm512_loadu_pd, _mm512_storeu_pd;
    masked(pointer, count, value): _mm512_maskz_loadu_pd((1 << count) - 1, pointer),
        _mm512_mask_storeu_pd(pointer, (1 << count) - 1, value);
    fn alternate(even: f64, odd: f64) -> Self = Self(_mm512_setr4_pd(even, odd, even, odd));
    fn if_less(self, bound: Self, then: Self, otherwise: Self) -> Self =
        Self(_mm512_mask_blend_pd(_mm512_cmplt_pd_mask(self.0, bound.0), otherwise.0, then.0));
    fn swap_parts(self) -> Self = Self(_mm512_permute_pd::<0b0101_0101>(self.0));
    fn interleave(self, b: Self) -> (Self, Self) = {
        let low = _mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11);
        let high = _mm512_add_epi64(low, _mm512_set1_epi64(4));
        (
            Self(_mm512_permutex2var_pd(self.0, low, b.0)),
            Self(_mm512_permutex2var_pd(self.0, high, b.0)),
        )
    };
    fn sum(self) -> f64 = _mm512_reduce_add_pd(self.0);
}

vector! {
    F32x16(__m512) = [f32; 16], 32, "avx512f,avx512vl";
    operators: Add add _mm512_add_ps, Sub sub _mm512_sub_ps,
        Mul mul _mm512_mul_ps, Div div _mm512_div_ps;
    fused: _mm512_fmadd_ps, _mm512_fnmadd_ps;
    sqrt: _mm512_sqrt_ps;
    splat: _mm512_set1_ps;
    whole: _mm512_loadu_ps, _mm512_storeu_ps;
    masked(pointer, count, value): _mm512_maskz_loadu_ps((1 << count) - 1, pointer),
        _mm512_mask_storeu_ps(pointer, (1 << count) - 1, value);
    fn alternate(even: f32, odd: f32) -> Self = Self(_mm512_setr4_ps(even, odd, even, odd));
    fn if_less(self, bound: Self, then: Self, otherwise: Self) -> Self =
        Self(_mm512_mask_blend_ps(_mm512_cmplt_ps_mask(self.0, bound.0), otherwise.0, then.0));
    fn swap_parts(self) -> Self = Self(_mm512_permute_ps::<0b1011_0001>(self.0));
    fn interleave(self, b: Self) -> (Self, Self) = {
        let low = _mm512_setr_epi32(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
        let high = _mm512_add_epi32(low, _mm512_set1_epi32(8));
        (
            Self(_mm512_permutex2var_ps(self.0, low, b.0)),
            Self(_mm512_permutex2var_ps(self.0, high, b.0)),
        )
    };
    fn sum(self) -> f32 = _mm512_reduce_add_ps(self.0);
}

vector! {
    F64x4(__m256d) = [f64; 4], 16, "avx2,fma";
    operators: Add add _mm256_add_pd, Sub sub _mm256_sub_pd,
        Mul mul _mm256_mul_pd, Div div _mm256_div_pd;
    fused: _mm256_fmadd_pd, _mm256_fnmadd_pd;
    sqrt: _mm256_sqrt_pd;
    splat: _mm256_set1_pd;
    whole: _mm256_loadu_pd, _mm256_storeu_pd;
    masked(pointer, count, value): _mm256_maskload_pd(pointer, first!(2 * count)),
        _mm256_maskstore_pd(pointer, first!(2 * count), value);
    fn alternate(even: f64, odd: f64) -> Self = Self(_mm256_setr_pd(even, odd, even, odd));
    fn if_less(self, bound: Self, then: Self, otherwise: Self) -> Self =
        Self(_mm256_blendv_pd(otherwise.0, then.0, _mm256_cmp_pd::<_CMP_LT_OQ>(self.0, bound.0)));
    fn swap_parts(self) -> Self = Self(_mm256_permute_pd::<0b0101>(self.0));
    fn interleave(self, b: Self) -> (Self, Self) = {
        let (low, high) = (_mm256_unpacklo_pd(self.0, b.0), _mm256_unpackhi_pd(self.0, b.0));
        (
            Self(_mm256_permute2f128_pd::<0x20>(low, high)),
            Self(_mm256_permute2f128_pd::<0x31>(low, high)),
        )
    };
    fn sum(self) -> f64 = {
        let two = _mm_add_pd(_mm256_castpd256_pd128(self.0), _mm256_extractf128_pd::<1>(self.0));
        _mm_cvtsd_f64(_mm_add_sd(two, _mm_unpackhi_pd(two, two)))
    };
}

vector! {
    F32x8(__m256) = [f32; 8], 16, "avx2,fma";
    operators: Add add _mm256_add_ps, Sub sub _mm256_sub_ps,
        Mul mul _mm256_mul_ps, Div div _mm256_div_ps;
    fused: _mm256_fmadd_ps, _mm256_fnmadd_ps;
    sqrt: _mm256_sqrt_ps;
    splat: _mm256_set1_ps;
    whole: _mm256_loadu_ps, _mm256_storeu_ps;
    masked(pointer, count, value): _mm256_maskload_ps(pointer, first!(count)),
        _mm256_maskstore_ps(pointer, first!(count), value);
    fn alternate(even: f32, odd: f32) -> Self =
        Self(_mm256_unpacklo_ps(_mm256_set1_ps(even), _mm256_set1_ps(odd)));
    fn if_less(self, bound: Self, then: Self, otherwise: Self) -> Self =
        Self(_mm256_blendv_ps(otherwise.0, then.0, _mm256_cmp_ps::<_CMP_LT_OQ>(self.0, bound.0)));
    fn swap_parts(self) -> Self = Self(_mm256_permute_ps::<0b1011_0001>(self.0));
    fn interleave(self, b: Self) -> (Self, Self) = {
        let (low, high) = (_mm256_unpacklo_ps(self.0, b.0), _mm256_unpackhi_ps(self.0, b.0));
        (
            Self(_mm256_permute2f128_ps::<0x20>(low, high)),
            Self(_mm256_permute2f128_ps::<0x31>(low, high)),
        )
    };
    fn sum(self) -> f32 = {
        let four = _mm_add_ps(_mm256_castps256_ps128(self.0), _mm256_extractf128_ps::<1>(self.0));
        let two = _mm_add_ps(four, _mm_movehl_ps(four, four));
        _mm_cvtss_f32(_mm_add_ss(two, _mm_movehdup_ps(two)))
    };
}
