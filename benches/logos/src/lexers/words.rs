// The rules of src/lexers/words.rs.

#[derive(Logos)]
#[logos(skip r"\s+")]
enum Token {
    #[regex(r"\p{L}[\p{L}\p{M}]*")] Word,
    #[regex(r"\p{N}+")] Number,
    #[regex(r"(?s:.)", priority = 0)] Other,
}

pub const SUM: consumer::Entrant = entrant!(consumer::Sum);
