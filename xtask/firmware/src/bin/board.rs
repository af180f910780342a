//! The jobs on a Cortex-M4 with a fixed heap, reporting through semihosting.

#![no_std]
#![no_main]

use core::alloc::{GlobalAlloc, Layout};
use core::mem::MaybeUninit;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use cortex_m_semihosting::{debug, heprintln, hio, hprintln};
use embedded_alloc::LlffHeap;

const HEAP_BYTES: usize = 48 * 1024;

/// A heap that keeps count of its use.
struct Metered {
    heap: LlffHeap,
    allocations: AtomicUsize,
    peak: AtomicUsize,
}

#[global_allocator]
static HEAP: Metered = Metered {
    heap: LlffHeap::empty(),
    allocations: AtomicUsize::new(0),
    peak: AtomicUsize::new(0),
};

// SAFETY: both methods hand their arguments unchanged to an allocator.
unsafe impl GlobalAlloc for Metered {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are those that the heap asks for.
        let block = unsafe { self.heap.alloc(layout) };
        self.allocations.fetch_add(1, Relaxed);
        self.peak.fetch_max(self.heap.used(), Relaxed);
        block
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { self.heap.dealloc(block, layout) }
    }
}

// Addresses from the linker script.
unsafe extern "C" {
    static __sidata: u32;
    static __sdata: u32;
    static __edata: u32;
    static _stack_end: u32;
    static _stack_start: u32;
}

/// The code and constants, which begin at address 0, and the initial data that follow them.
fn flash_bytes() -> usize {
    (&raw const __sidata).addr() + ((&raw const __edata).addr() - (&raw const __sdata).addr())
}

/// The part of the stack that no longer holds the pattern which the reset handler wrote there.
fn peak_stack_bytes() -> usize {
    let (mut word, top) = (&raw const _stack_end, &raw const _stack_start);
    // SAFETY: every word between the two symbols is aligned memory that has been written.
    while word < top && unsafe { word.read_volatile() } == cortex_m_rt::STACK_PAINT_VALUE {
        word = word.wrapping_add(1);
    }
    top.addr() - word.addr()
}

#[cortex_m_rt::entry]
fn main() -> ! {
    // The attribute above turns this into a reference that exists only once.
    static mut MEMORY: [MaybeUninit<u8>; HEAP_BYTES] = [MaybeUninit::uninit(); HEAP_BYTES];
    // SAFETY: this runs once, before any allocation, and nothing else uses the memory.
    unsafe { HEAP.heap.init(MEMORY.as_mut_ptr().addr(), HEAP_BYTES) };

    let mut out = hio::hstdout().expect("the emulator has a standard output");
    if let Err(error) = firmware::run(&mut out, || HEAP.allocations.load(Relaxed)) {
        panic!("{error}");
    }
    hprintln!("flash: {} bytes", flash_bytes());
    hprintln!(
        "peak heap: {} of {} bytes",
        HEAP.peak.load(Relaxed),
        HEAP_BYTES
    );
    hprintln!("peak stack: {} bytes", peak_stack_bytes());
    exit(debug::EXIT_SUCCESS)
}

#[panic_handler]
fn panic(cause: &core::panic::PanicInfo) -> ! {
    heprintln!("{}", cause);
    exit(debug::EXIT_FAILURE)
}

fn exit(status: debug::ExitStatus) -> ! {
    loop {
        debug::exit(status);
    }
}
