//! The peers other than logos: re2rust and flex for C and JSON, and rustc's lexer.

pub mod rustc;

use consumer::Entrant;

/// A generator's lexers.
#[derive(Clone, Copy)]
pub struct Scanners {
    pub c: Entrant,
    pub json: Entrant,
}

/// re2rust's lexers, if it was installed when this crate was built.
pub fn re2rust() -> Option<Scanners> {
    #[cfg(re2rust)]
    {
        macro_rules! scanner {
            ($file:literal) => {{
                #[allow(unused, clippy::all)]
                mod generated {
                    include!(concat!(env!("OUT_DIR"), $file));

                    pub const SUM: consumer::Entrant = consumer::entrant!(consumer::Sum, |text in terminated, consumer| {
                        assert!(text.ends_with(b"\0\0"));
                        let mut cursor: usize = 0;
                        while let Some((start, token)) = next(text, text.len() - 2, &mut cursor) {
                            consumer.token(start, token, cursor);
                        }
                    });
                }
                generated::SUM
            }};
        }
        Some(Scanners { c: scanner!("/c.rs"), json: scanner!("/json.rs") })
    }
    #[cfg(not(re2rust))]
    None
}

/// flex's lexers, if it was installed when this crate was built. They must stay on one thread.
pub fn flex() -> Option<Scanners> {
    #[cfg(flex)]
    {
        use consumer::List;
        use std::ffi::c_void;

        unsafe extern "C" fn add(list: *mut c_void, start: usize, kind: u64, end: usize) {
            // SAFETY: C hands back the pointer to a `List` that it was given below.
            unsafe { &mut *list.cast::<List>() }.add(start, kind, end);
        }
        type Add = unsafe extern "C" fn(*mut c_void, usize, u64, usize);

        macro_rules! scanner {
            ($sum:ident, $list:ident) => {{
                unsafe extern "C" {
                    fn $sum(text: *mut u8, size: usize, sum: u64) -> u64;
                    fn $list(text: *mut u8, size: usize, add: Add, list: *mut c_void);
                }
                // SAFETY, for both: each text is writable, and ends in the two NULs that flex needs.
                Entrant {
                    list: |input| {
                        let mut list: List = List::default();
                        for text in &mut input.terminated {
                            unsafe { $list(text.as_mut_ptr(), text.len(), add, (&raw mut list).cast()) };
                        }
                        list.0
                    },
                    run: |input| {
                        input
                            .terminated
                            .iter_mut()
                            .fold(0, |sum, text| unsafe { $sum(text.as_mut_ptr(), text.len(), sum) })
                    },
                }
            }};
        }
        Some(Scanners { c: scanner!(c_sum, c_list), json: scanner!(json_sum, json_list) })
    }
    #[cfg(not(flex))]
    None
}
