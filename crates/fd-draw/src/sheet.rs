//! A whole SVG file, filled from the top down with text, pictures and a legend.

use crate::Drawing;
use crate::style::{PAPER, Pen, Role, YELLOW};
use crate::svg::{Escaped, Font, Path, Svg, Xy, px};

const MARGIN: f64 = 24.0;
const GAP: f64 = 12.0;
const CAPTION_GAP: f64 = 8.0;
const NAME: Font = Font::new(13.0).bold();
const REMARK: Font = Font::new(13.0).muted();

/// One entry of a legend.
#[derive(Clone, Copy)]
pub(crate) enum Key {
    Line(Pen, &'static str),
    /// A line across a marked quadrilateral.
    Diagonal(Pen, &'static str),
    Ring(Pen, &'static str),
}

impl Key {
    pub(crate) const SIZE: Xy = [28.0, 16.0];
    pub(crate) const NEXT_FLIP: [Self; 2] = [
        Self::Diagonal(Pen::REMOVE, "flipped next"),
        Self::Diagonal(Pen::INSERT, "takes its place"),
    ];

    /// The kinds of edges that the instance has.
    pub(crate) fn edges(drawing: &Drawing) -> Vec<Self> {
        let start = drawing.instance.start();
        let has = |role| start.edge_ids().any(|id| drawing.role(start, id) == role);
        let others = [Role::Common, Role::Fixed].into_iter().filter(|&role| has(role));
        let roles = [Role::Necessary, Role::Gained].into_iter().chain(others);
        roles.map(Self::of).collect()
    }

    pub(crate) fn of(role: Role) -> Self {
        Self::Line(role.pen(), role.meaning())
    }

    pub(crate) fn meaning(self) -> &'static str {
        let (Self::Line(_, meaning) | Self::Diagonal(_, meaning) | Self::Ring(_, meaning)) = self;
        meaning
    }

    pub(crate) fn swatch(self) -> Svg {
        let mut svg = Svg::default();
        let centre @ [_, y] = Self::SIZE.map(|side| side / 2.0);
        if let Self::Diagonal(..) = self {
            svg.plate(centre, Self::SIZE, 3.0, YELLOW, None);
        }
        match self {
            Self::Line(pen, _) | Self::Diagonal(pen, _) => {
                svg.stroke(&Path::line([[4.0, y], [Self::SIZE[0] - 4.0, y]]), pen);
            }
            Self::Ring(pen, _) => svg.plate(centre, [12.0; 2], 6.0, "none", Some(pen)),
        }
        svg
    }
}

/// A picture with a caption above it: a name, and a remark in a lighter type.
pub(crate) struct Frame {
    pub(crate) caption: [String; 2],
    pub(crate) size: Xy,
    pub(crate) content: Svg,
}

impl Frame {
    /// The width that a caption takes.
    pub(crate) fn caption_width([name, remark]: &[String; 2]) -> f64 {
        NAME.width(name) + CAPTION_GAP + REMARK.width(remark)
    }

    /// The caption, with as much of its name's end as leaves it within `width`. That is where the
    /// paths of files differ.
    pub(crate) fn fitted([name, remark]: [String; 2], width: f64) -> [String; 2] {
        let room = width - CAPTION_GAP - REMARK.width(&remark);
        if NAME.width(&name) <= room {
            return [name, remark];
        }
        let ends = name.char_indices().rev().map(|(at, _)| format!("…{}", &name[at..]));
        [ends.take_while(|end| NAME.width(end) <= room).last().unwrap_or("…".into()), remark]
    }
}

pub(crate) struct Sheet {
    /// The width between the margins.
    width: f64,
    bottom: f64,
    headline: String,
    body: Svg,
}

impl Sheet {
    /// A sheet that opens with the drawing's title and a headline.
    pub(crate) fn new(drawing: &Drawing, width: f64, headline: &str) -> Self {
        let mut sheet = Self {
            width,
            bottom: MARGIN - 6.0,
            headline: headline.to_owned(),
            body: Svg::default(),
        };
        if let Some(title) = &drawing.title {
            sheet.write(Font::new(13.0).muted(), title);
        }
        sheet.write(Font::new(20.0).bold(), headline);
        sheet
    }

    /// The width of each of so many frames in a row.
    pub(crate) fn column_width(&self, columns: usize) -> f64 {
        (self.width + GAP) / columns as f64 - GAP
    }

    /// The width that frames of these widths take in a row.
    pub(crate) fn row_width(widths: &[f64]) -> f64 {
        widths.iter().map(|width| width + GAP).sum::<f64>() - GAP
    }

    pub(crate) fn paragraph(&mut self, text: &str) {
        self.write(Font::new(14.0).muted(), text);
    }

    fn write(&mut self, font: Font, text: &str) {
        for line in wrap(text, font, self.width) {
            self.body.text([MARGIN, self.bottom + 0.75 * font.size], font, &line);
            self.bottom += 1.5 * font.size;
        }
    }

    /// Frames side by side.
    pub(crate) fn row(&mut self, frames: &[Frame]) {
        self.row_from(MARGIN, frames);
    }

    pub(crate) fn centred_row(&mut self, frames: &[Frame]) {
        let taken = Self::row_width(&Vec::from_iter(frames.iter().map(|frame| frame.size[0])));
        self.row_from(MARGIN + (self.width - taken) / 2.0, frames);
    }

    fn row_from(&mut self, mut left: f64, frames: &[Frame]) {
        let has_captions = frames.iter().any(|frame| !frame.caption[0].is_empty());
        let top = self.bottom + if has_captions { GAP + 24.0 } else { GAP };
        for Frame { caption: [name, remark], size, content } in frames {
            let offset = NAME.width(name) + CAPTION_GAP;
            for (x, font, text) in [(0.0, NAME, name), (offset, REMARK, remark)] {
                if !text.is_empty() {
                    self.body.text([left + x, top - 12.0], font, text);
                }
            }
            self.body.inset([left, top], *size, content);
            left += size[0] + GAP;
            self.bottom = self.bottom.max(top + size[1]);
        }
    }

    /// The file, with the legend at its foot.
    pub(crate) fn finish(mut self, legend: &[Key]) -> String {
        let font = Font::new(13.0).muted();
        let (mut left, mut y) = (0.0, self.bottom + GAP + 12.0);
        for key in legend {
            let width = Key::SIZE[0] + 6.0 + font.width(key.meaning());
            if left + width > self.width {
                (left, y) = (0.0, y + 24.0);
            }
            self.body.inset([MARGIN + left, y - Key::SIZE[1] / 2.0], Key::SIZE, &key.swatch());
            self.body.text([MARGIN + left + Key::SIZE[0] + 6.0, y], font, key.meaning());
            left += width + 16.0;
            self.bottom = y + 4.0;
        }
        let (width, height) = (px(self.width + 2.0 * MARGIN), (self.bottom + MARGIN).round());
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" aria-label="{}" font-family="Helvetica, Arial, sans-serif" stroke-linecap="round" stroke-linejoin="round">
<rect width="{width}" height="{height}" fill="{PAPER}"/>
{}</svg>
"#,
            Escaped(&self.headline),
            self.body
        )
    }
}

/// Breaks at spaces, and inside a word only if it is longer than a line, as a path may be.
fn wrap(text: &str, font: Font, width: f64) -> Vec<String> {
    let (mut lines, mut line) = (Vec::new(), String::new());
    for c in text.chars() {
        line.push(c);
        if c != ' ' && font.width(&line) > width {
            let end = line.rfind(' ').map_or(line.len() - c.len_utf8(), |space| space + 1);
            let rest = line.split_off(end);
            lines.push(std::mem::replace(&mut line, rest));
        }
    }
    lines.push(line);
    lines
}
