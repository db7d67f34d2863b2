//! The example sessions, compiled in.

pub struct Lesson {
    pub name: &'static str,
    pub summary: &'static str,
    pub session: &'static str,
}

macro_rules! lesson {
    ($name:literal, $summary:literal) => {
        Lesson { name: $name, summary: $summary, session: include_str!(concat!("../../sessions/", $name, ".ron")) }
    };
}

pub const LESSONS: &[Lesson] = &[
    lesson!("simplification", "the laws behind 6*x*y + 8*y*x = 14*x*y"),
    lesson!("karatsuba", "multiplying with three products in place of four"),
    lesson!("machin", "π from two inverse tangents"),
    lesson!("logtwo", "log 2 from three fast series"),
    lesson!("lll", "short vectors in a lattice"),
    lesson!("identify", "which number is 1.9318516525781366?"),
    lesson!("rosenbrock", "descending a curved valley"),
    lesson!("xor", "a small network learns XOR"),
    lesson!("strategies", "which redex next, and why it matters"),
    lesson!("reductions", "every way to rewrite a term"),
    lesson!("narrowing", "running rules backwards"),
    lesson!("curry", "a functional logic program"),
    lesson!("unification", "solving equations between terms"),
    lesson!("graphs", "confluence and termination on finite graphs"),
    lesson!("termination", "dependency pairs, a loop, and derivation length"),
    lesson!("interpretations", "proving termination with polynomials and matrices"),
    lesson!("confluence", "do all ways of rewriting meet again?"),
    lesson!("groups", "Knuth–Bendix completion of the group axioms"),
    lesson!("proofs", "proofs, countermodels and induction"),
    lesson!("words", "the word problem and the order of a monoid"),
    lesson!("buchberger", "Gröbner bases, pair by pair"),
    lesson!("systems", "eliminating, solving and plotting; F4 at work"),
    lesson!("thales", "a first proof in geometry"),
    lesson!("medians", "the medians meet in a point"),
    lesson!("pappus", "Pappus's theorem and its degenerate cases"),
    lesson!("simson", "the Simson line"),
    lesson!("ninepoints", "the nine-point circle"),
    lesson!("napoleon", "a theorem that needs an orientation"),
    lesson!("false", "a false theorem and its counterexample"),
    lesson!("demorgan", "propositions as types, hole by hole"),
    lesson!("commutativity", "induction, and a chain of equations"),
    lesson!("vectors", "lengths in types, and cases that cannot occur"),
    lesson!("sorting", "verified insertion sort, and the program in it"),
];
