//! How fast the workbench answers: the first frame, a key to its frame, saving and reopening.
//!
//! Each figure is taken at two sizes in one run. The ratio of the two is the peer: it shows how the cost grows.

use std::time::{Duration, Instant};

use termwerk::Workbench;

fn timed<T>(work: impl FnOnce() -> T) -> (Duration, T) {
    let start = Instant::now();
    let result = work();
    (start.elapsed(), result)
}

/// The slowest of the keys, each by the median of its repetitions.
fn key_to_frame(workbench: &mut Workbench, keys: &str) -> Duration {
    let keys: Vec<_> = keys.split(' ').collect();
    let mut times = vec![Vec::new(); keys.len()];
    for _ in 0..9 {
        for (key, times) in keys.iter().zip(&mut times) {
            let (time, _) = timed(|| {
                workbench.press(key);
                workbench.screen(140, 40)
            });
            times.push(time);
        }
    }
    times.iter_mut().map(|times| *times.select_nth_unstable(4).1).max().unwrap_or_default()
}

fn peak_memory() -> String {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap_or("unknown").trim().into()
}

fn measure(size: usize) -> std::io::Result<Vec<(&'static str, Duration)>> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("long.ron");
    let mut long = Workbench::open(&path)?;
    let statement = format!("rewrite(f(0), rules {{ f(x) -> g(x); g(x) -> f(s(x)) }}, limit={size})");
    let (running, ()) = timed(|| long.enter(&statement));
    long.press("Esc");
    let stepping = key_to_frame(&mut long, "G p p PageUp n g n");
    let (saving, ()) = timed(|| long.press("G Ctrl-S"));
    let (reopening, screen) = timed(|| Workbench::open(&path).map(|mut reopened| reopened.screen(140, 40)));
    assert!(screen?.contains(&format!("▸{size}")));

    let mut wide = Workbench::new();
    wide.enter(&format!("rewrite(list({}), rules {{ a -> b }}, limit=200)", vec!["f(a, g(c))"; size / 4].join(", ")));
    let mut deep = Workbench::new();
    deep.enter(&format!("rewrite(a, rules {{ a -> s(a) }}, limit={size})"));
    let [wide, deep] = [wide, deep].map(|mut workbench| {
        workbench.press("Esc Tab Tab");
        key_to_frame(&mut workbench, "p n Up Down PageUp")
    });
    Ok(vec![
        ("running the steps", running),
        ("key to frame, steps", stepping),
        ("key to frame, wide term", wide),
        ("key to frame, deep term", deep),
        ("saving", saving),
        ("reopening", reopening),
    ])
}

fn main() -> std::io::Result<()> {
    println!("first frame: {:.1?}", timed(|| Workbench::new().screen(140, 40)).0);
    println!("{:<26}{:>10}{:>10}{:>7}", "steps or nodes", "10,000", "100,000", "ratio");
    for ((name, small), (_, large)) in measure(10_000)?.into_iter().zip(measure(100_000)?) {
        println!("{name:<26}{small:>10.1?}{large:>10.1?}{:>7.1}", large.as_secs_f64() / small.as_secs_f64());
    }
    println!("peak memory: {}", peak_memory());
    Ok(())
}
