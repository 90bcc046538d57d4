//! Races on integers.

use std::{hint::black_box, time::Duration};

use dashu_int::UBig;
use malachite_nz::natural::Natural;
use toom_runtime::{Backend, Multiplier};
use toom_testkit::to_number;

use crate::{
    c_peers::{flint, gmp},
    chart,
    page::Section,
    results::{Results, Row, grouped, shape_label},
    timing::{Runner, limbs, race, race_for},
};

const TOOM_RANGE: [usize; 29] = [
    8, 9, 10, 11, 12, 14, 16, 19, 23, 27, 32, 39, 47, 56, 64, 81, 100, 128, 161, 200, 256, 321, 400, 512, 641, 800,
    1024, 1500, 2048,
];
const LARGE: [usize; 13] =
    [4096, 6000, 8193, 12_345, 20_000, 32_768, 50_000, 75_000, 131_073, 200_000, 333_333, 600_000, 1_048_576];
const UNBALANCED: [(usize, usize); 24] = [
    (13, 10),
    (26, 20),
    (130, 100),
    (520, 400),
    (2048, 1575),
    (15, 10),
    (75, 50),
    (300, 200),
    (1700, 1000),
    (16, 8),
    (128, 64),
    (640, 320),
    (2048, 1024),
    (36, 12),
    (450, 150),
    (2000, 600),
    (80, 8),
    (2000, 200),
    (2048, 40),
    (1000, 10),
    (2048, 4),
    (2000, 2),
    (2000, 1),
    (200_000, 100),
];

/// Two operands, or one to be squared, and GMP's product of them.
pub struct Case {
    a: Vec<u64>,
    b: Option<Vec<u64>>,
    expected: Vec<u64>,
}

impl Case {
    pub fn new(long: usize, short: Option<usize>) -> Self {
        let (a, b) = (limbs(long, 1 << 40), short.map(|short| limbs(short, 2 << 40)));
        let mut expected = vec![0; long + short.unwrap_or(long)];
        gmp(&mut expected, &a, b.as_ref().unwrap_or(&a));
        Self { a, b, expected }
    }

    pub fn product_len(&self) -> usize {
        self.expected.len()
    }

    pub fn operands(&self) -> [&[u64]; 2] {
        [&self.a, self.b.as_deref().unwrap_or(&self.a)]
    }

    pub fn check(&self, name: &str, product: &[u64]) {
        let [a, b] = self.operands().map(<[u64]>::len);
        assert!(product == self.expected, "{name} disagrees with GMP at {a} x {b}");
    }

    /// A runner that writes to a slice, once its product has been checked.
    pub fn runner<'a>(&'a self, name: &str, multiply: impl Fn(&mut [u64], &[u64], &[u64]) + 'a) -> Runner<'a> {
        let ([a, b], mut out) = (self.operands(), vec![0; self.expected.len()]);
        multiply(&mut out, a, b);
        self.check(name, &out);
        Runner::new(name, move || multiply(black_box(&mut out), black_box(a), black_box(b)))
    }

    pub fn on<'a>(&'a self, name: &str, multiplier: Multiplier) -> Runner<'a> {
        // Held by value, it would force this runner, unlike the peers', to copy its slices from memory at each call.
        let multiplier = Box::new(multiplier);
        self.runner(name, move |out, a, b| multiplier.multiply_into(out, a, b))
    }

    /// A runner with its own type of number, once its product has been checked.
    fn typed<T: PartialEq + 'static>(
        &self,
        name: &str,
        convert: fn(&[u64]) -> T,
        multiply: impl Fn(&T, &T) -> T + 'static,
    ) -> Runner<'static> {
        let (a, b) = (convert(&self.a), self.b.as_deref().map(convert));
        assert!(multiply(&a, b.as_ref().unwrap_or(&a)) == convert(&self.expected), "{name} disagrees with GMP");
        Runner::new(name, move || drop(black_box(multiply(black_box(&a), black_box(b.as_ref().unwrap_or(&a))))))
    }

    pub fn ours(&self, pinned: Option<Backend>) -> Runner<'_> {
        match pinned {
            Some(_) => self.on("toom", multiplier(pinned)),
            None => self.runner("toom", toom_runtime::multiply_into),
        }
    }

    fn field(&self, pinned: Option<Backend>) -> Vec<Runner<'_>> {
        let mut runners = vec![
            self.ours(pinned),
            self.runner("GMP", gmp),
            self.runner("FLINT", flint),
            self.typed("malachite", Natural::from_limbs_asc, |a, b| a * b),
            self.typed("dashu", UBig::from_words, |a, b| if std::ptr::eq(a, b) { a.sqr() } else { a * b }),
        ];
        if self.expected.len() <= 100_000 {
            runners.push(self.typed("num-bigint", to_number, |a, b| a * b));
        }
        runners
    }
}

pub fn multiplier(pinned: Option<Backend>) -> Multiplier {
    Multiplier::for_backend(pinned.unwrap_or_else(Backend::best)).expect("the back end was listed as available")
}

/// No shorter length means a square.
fn race_shapes(
    shapes: impl Iterator<Item = (usize, Option<usize>)>,
    field: impl Fn(&Case) -> Vec<Runner<'_>>,
) -> Results {
    let row = |(long, short): (usize, Option<usize>)| Row {
        label: shape_label(long, short.unwrap_or(long)),
        size: long,
        outcome: race(field(&Case::new(long, short))),
    };
    Results(shapes.map(row).collect())
}

fn sweep(sizes: &[usize], is_square: bool, field: impl Fn(&Case) -> Vec<Runner<'_>>) -> Results {
    race_shapes(sizes.iter().map(|&size| (size, (!is_square).then_some(size))), field)
}

fn charted(name: &'static str, title: &str, results: &Results) -> Section {
    Section { chart: Some(chart::draw(results, title, "GMP")), ..Section::new(name, results.table("limbs")) }
}

fn with_toom_only(case: &Case, pinned: Option<Backend>) -> Vec<Runner<'_>> {
    let mut runners = case.field(pinned);
    runners.insert(3, case.on("no transform", multiplier(pinned).without_transform()));
    runners
}

pub fn tiny(pinned: Option<Backend>) -> Section {
    let table = |is_square, heading| sweep(&[1, 2, 3, 4, 5, 6, 7], is_square, |case| case.field(pinned)).table(heading);
    Section::new("tiny", table(false, "limbs") + "\n" + &table(true, "limbs, squared"))
}

pub fn multiply(pinned: Option<Backend>) -> Section {
    charted(
        "multiply",
        "Products, 8 to 2,048 limbs (higher is faster)",
        &sweep(&TOOM_RANGE, false, |case| with_toom_only(case, pinned)),
    )
}

pub fn square(pinned: Option<Backend>) -> Section {
    charted(
        "square",
        "Squares, 8 to 2,048 limbs (higher is faster)",
        &sweep(&TOOM_RANGE, true, |case| with_toom_only(case, pinned)),
    )
}

pub fn large(pinned: Option<Backend>) -> Section {
    charted(
        "large",
        "Products, 4,096 to 1,048,576 limbs (higher is faster)",
        &sweep(&LARGE, false, |case| with_toom_only(case, pinned)),
    )
}

pub fn unbalanced(pinned: Option<Backend>) -> Section {
    let shapes = UNBALANCED.into_iter().map(|(long, short)| (long, Some(short)));
    Section::new("unbalanced", race_shapes(shapes, |case| case.field(pinned)).table("limbs"))
}

/// The geometric mean and the worst size of each slower back end.
pub fn backends() -> Section {
    let mut table = "| back end | suite | over GMP | over FLINT |\n| --- | --- | --: | --: |\n".to_owned();
    for backend in Backend::available().filter(|&backend| backend != Backend::best()) {
        for (suite, sizes, is_square) in
            [("products", &TOOM_RANGE[..], false), ("squares", &TOOM_RANGE, true), ("large products", &LARGE, false)]
        {
            let results = sweep(sizes, is_square, |case| {
                vec![case.ours(Some(backend)), case.runner("GMP", gmp), case.runner("FLINT", flint)]
            });
            let [gmp, flint] =
                ["GMP", "FLINT"].map(|rival| format!("{:.2} / {:.2}", results.mean(rival), results.worst(rival)));
            table += &format!("| `{backend}` | {suite} | {gmp} | {flint} |\n");
        }
    }
    Section::new("backends", table)
}

pub fn bigint() -> Section {
    let balanced = [1, 2, 3, 4, 6, 8, 12, 16, 32, 100, 1000, 10_000, 100_000].map(|len| (len, len));
    let shapes = balanced.into_iter().chain([(4, 1), (6, 2), (12, 2), (100, 1), (100, 2), (100, 4)]);
    let results = race_shapes(shapes.map(|(long, short)| (long, Some(short))), |case| {
        vec![
            case.typed("toom", to_number, toom_runtime::bigint::multiply_unsigned),
            case.typed("num-bigint", to_number, |a, b| a * b),
        ]
    });
    Section::new("bigint", results.table("limbs"))
}

/// A cliff would show as a product that takes much longer than one with a longer operand.
pub fn plane(pinned: Option<Backend>) -> Section {
    let sizes: Vec<usize> =
        std::iter::successors(Some(8), |size| Some(size + size / 8)).take_while(|&size| size < 6000).collect();
    let mut steps = Vec::new();
    for (index, shorts) in sizes.windows(2).enumerate() {
        for longs in sizes[index + 1..].windows(2) {
            let shapes = [(longs[0], shorts[0]), (longs[1], shorts[0]), (longs[0], shorts[1])];
            let cases = shapes.map(|(long, short)| Case::new(long, Some(short)));
            let outcome = race_for(Duration::ZERO, cases.iter().map(|case| case.ours(pinned)).collect());
            steps.extend((1..3).map(|next| (outcome.ratios[next].1, shapes[0], shapes[next])));
        }
    }
    steps.sort_by(|a, b| a.0.total_cmp(&b.0));
    let line = |name, (ratio, (m, n), (p, q)): (f64, (usize, usize), (usize, usize))| {
        format!("| {name} | {m} × {n} | {p} × {q} | {ratio:.2} |\n")
    };
    let header =
        format!("| of {} steps | from | to | change in time |\n| --- | --- | --- | --: |\n", grouped(steps.len()));
    Section::new(
        "plane",
        header
            + &line("largest fall", steps[0])
            + &line("median", steps[steps.len() / 2])
            + &line("largest rise", steps[steps.len() - 1]),
    )
}
