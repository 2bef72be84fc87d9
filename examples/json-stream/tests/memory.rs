//! Memory does not follow the input. This is the only test in its process, so it can count the heap.

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::{Read, repeat};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use json_stream::parse;

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;
static HELD: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

// SAFETY: every call is passed on to `System` as it is.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        PEAK.fetch_max(HELD.fetch_add(layout.size(), Relaxed) + layout.size(), Relaxed);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        HELD.fetch_sub(layout.size(), Relaxed);
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// The number of events or the error, and the most memory that it took.
fn measure(input: impl Read) -> (Result<usize, String>, usize) {
    let (before, mut events) = (HELD.load(Relaxed), 0);
    PEAK.store(before, Relaxed);
    (parse(input, |_| events += 1).map(|()| events), PEAK.load(Relaxed) - before)
}

#[test]
fn memory_is_bounded_whatever_the_input() {
    let records = format!("[{}0]", "{\"name\": \"a line of text, with an escape\\n\"},\n".repeat(200_000));
    let (events, peak) = measure(records.as_bytes());
    assert_eq!(events, Ok(800_003));
    assert!(records.len() > 8 << 20 && peak < 1 << 20, "{peak}");

    let (events, peak) = measure(repeat(b' ').take(2 << 20).chain(&b"0"[..]));
    assert_eq!(events, Ok(1));
    assert!(peak < 1 << 20, "{peak}");

    let (endless_string, peak) = measure(b"[\"".chain(repeat(b'a')));
    assert_eq!(endless_string.unwrap_err(), "1:2: a token is longer than the limit");
    assert!(peak < 8 << 20, "{peak}");

    assert_eq!(measure(repeat(b'[')).0.unwrap_err(), "1:128: nested too deeply");
}
