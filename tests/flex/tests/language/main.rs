//! The language of `.l` files, tried on the engine without compiling any actions.

mod damaged;
mod experiments;
mod limits;
mod matching;
mod options;
mod porting;
mod run;
