//! The samples of the `growth` suite, and their plot.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

const HEADER: &str = "family\tpoints\tseconds\tmegabytes\tproved";
/// They differ for readers who cannot tell red from green, and in grey.
const COLOURS: [&str; 2] = ["#0072b2", "#d55e00"];
/// A panel's frame, and the room around it.
const WIDTH: f64 = 330.0;
const HEIGHT: f64 = 240.0;
const LEFT: f64 = 64.0;
const TOP: f64 = 36.0;

/// One measured solve.
#[derive(Debug, PartialEq)]
pub(crate) struct Sample {
    pub(crate) family: String,
    pub(crate) points: usize,
    pub(crate) seconds: f64,
    pub(crate) megabytes: f64,
    pub(crate) is_proved: bool,
}

pub(crate) fn write(table: &Path, samples: &[Sample]) -> Result<()> {
    let mut text = format!("{HEADER}\n");
    for Sample { family, points, seconds, megabytes, is_proved } in samples {
        text += &format!("{family}\t{points}\t{seconds:.6}\t{megabytes:.1}\t{is_proved}\n");
    }
    fs::write(table, text).with_context(|| format!("cannot write {}", table.display()))
}

pub(crate) fn read(table: &Path) -> Result<Vec<Sample>> {
    let name = table.display();
    let text = fs::read_to_string(table).with_context(|| format!("cannot read {name}"))?;
    ensure!(text.lines().next() == Some(HEADER), "{name} is no table of the growth suite");
    let sample =
        |(line, number)| parse(line).with_context(|| format!("{name}: line {number} is no sample"));
    text.lines().zip(1..).skip(1).map(sample).collect()
}

fn parse(line: &str) -> Option<Sample> {
    let [family, points, seconds, megabytes, proved] = Vec::from_iter(line.split('\t'))[..] else {
        return None;
    };
    let size = |cell: &str| cell.parse().ok().filter(|size: &f64| size.is_normal() && *size > 0.0);
    Some(Sample {
        family: family.chars().all(char::is_alphanumeric).then(|| family.into())?,
        points: points.parse().ok().filter(|&points| points > 0)?,
        seconds: size(seconds)?,
        megabytes: size(megabytes)?,
        is_proved: proved.parse().ok()?,
    })
}

/// Draws the table into an SVG file beside it.
pub(crate) fn draw(table: &Path) -> Result<()> {
    let (samples, file) = (read(table)?, table.with_extension("svg"));
    ensure!(!samples.is_empty(), "{} has no sample", table.display());
    fs::write(&file, svg(&samples)).with_context(|| format!("cannot write {}", file.display()))?;
    println!("drew {}", file.display());
    Ok(())
}

fn svg(samples: &[Sample]) -> String {
    let step = LEFT + WIDTH + 30.0;
    let (width, height) = (2.0 * step, TOP + HEIGHT + 50.0);
    let time = panel(samples, "Time in seconds", |sample| sample.seconds);
    let memory = panel(samples, "Peak memory in MB", |sample| sample.megabytes);
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' \
         viewBox='0 0 {width} {height}' font-family='sans-serif' font-size='12' fill='#222'>\n\
         <title>Time and memory of a solve against the number of points</title>\n\
         <rect width='100%' height='100%' fill='white'/>\n\
         <g transform='translate({LEFT} {TOP})'>\n{time}</g>\n\
         <g transform='translate({} {TOP})'>\n{memory}</g>\n</svg>\n",
        LEFT + step
    )
}

/// A logarithmic axis over whole powers of ten.
struct Axis(i32, i32);

impl Axis {
    fn around(values: impl Iterator<Item = f64> + Clone) -> Self {
        let low = values.clone().fold(f64::MAX, f64::min).log10().floor() as i32;
        Self(low, (values.fold(0.0, f64::max).log10().ceil() as i32).max(low + 1))
    }

    /// From 0 to 1.
    fn place(&self, value: f64) -> f64 {
        (value.log10() - f64::from(self.0)) / f64::from(self.1 - self.0)
    }

    fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        (self.0..=self.1).map(|power| {
            let label = match usize::try_from(power) {
                Ok(zeros) => {
                    format!("{}{}", 10_u32.pow(zeros as u32 % 3), ",000".repeat(zeros / 3))
                }
                Err(_) => format!("0.{}1", "0".repeat((-power - 1) as usize)),
            };
            (self.place(10_f64.powi(power)), label)
        })
    }
}

fn text(x: f64, y: f64, anchor: &str, style: &str, words: &str) -> String {
    format!("<text x='{x:.1}' y='{y:.1}' text-anchor='{anchor}'{style}>{words}</text>\n")
}

fn panel(samples: &[Sample], title: &str, value: fn(&Sample) -> f64) -> String {
    let across = Axis::around(samples.iter().map(|sample| sample.points as f64));
    let up = Axis::around(samples.iter().map(value));
    let mut out = text(0.0, -16.0, "start", " font-weight='bold' font-size='13'", title);
    out += &text(WIDTH / 2.0, HEIGHT + 38.0, "middle", "", "Points");
    for (x, label) in across.ticks().map(|(place, label)| (WIDTH * place, label)) {
        out += &format!("<path d='M{x:.1} 0V{HEIGHT}' stroke='#ddd'/>\n");
        out += &text(x, HEIGHT + 18.0, "middle", "", &label);
    }
    for (y, label) in up.ticks().map(|(place, label)| (HEIGHT * (1.0 - place), label)) {
        out += &format!("<path d='M0 {y:.1}H{WIDTH}' stroke='#ddd'/>\n");
        out += &text(-8.0, y + 4.0, "end", "", &label);
    }
    let at = |sample: &Sample| {
        (WIDTH * across.place(sample.points as f64), HEIGHT * (1.0 - up.place(value(sample))))
    };
    let families = samples.chunk_by(|a, b| a.family == b.family);
    for ((family, colour), row) in families.zip(COLOURS.iter().cycle()).zip(0..) {
        let line: String = family.iter().map(at).map(|(x, y)| format!("{x:.1},{y:.1} ")).collect();
        out += &format!(
            "<polyline points='{line}' fill='none' stroke='{colour}' stroke-width='2'/>\n"
        );
        for sample in family {
            let ((x, y), fill) = (at(sample), if sample.is_proved { colour } else { "white" });
            out += &format!(
                "<circle cx='{x:.1}' cy='{y:.1}' r='4' fill='{fill}' stroke='{colour}' stroke-width='2'/>\n"
            );
        }
        let (y, style) =
            (18.0 + 16.0 * f64::from(row), format!(" fill='{colour}' font-weight='bold'"));
        out += &text(8.0, y, "start", &style, &family[0].family);
    }
    if samples.iter().any(|sample| !sample.is_proved) {
        out += &text(WIDTH - 6.0, HEIGHT - 8.0, "end", "", "hollow: stopped before a proof");
    }
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn samples_are_kept_and_stand_at_their_logarithms() {
        let sample = |points, seconds, is_proved| Sample {
            family: "convex".into(),
            points,
            seconds,
            megabytes: 5.0,
            is_proved,
        };
        let samples = [sample(10, 0.01, true), sample(100, 0.1, true), sample(1000, 100.0, false)];
        let folder = tempfile::tempdir().unwrap();
        let table = folder.path().join("growth.tsv");
        write(&table, &samples).unwrap();
        assert_eq!(read(&table).unwrap(), samples);
        draw(&table).unwrap();
        let svg = fs::read_to_string(table.with_extension("svg")).unwrap();
        for part in ["0.0,240.0 165.0,180.0 330.0,0.0", ">0.01<", ">1,000<", "r='4' fill='white'"] {
            assert!(svg.contains(part), "{part} in {svg}");
        }
        fs::write(&table, format!("{HEADER}\nconvex\t10\t0\t5\ttrue\n")).unwrap();
        assert!(draw(&table).unwrap_err().to_string().contains("line 2"));
    }
}
