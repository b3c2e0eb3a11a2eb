//! A picture as PNG, rendered from its SVG.

use std::io::{self, Write};

use resvg::tiny_skia::{Color, Pixmap, Transform};
use resvg::usvg::fontdb::{Database, Family, Query};
use resvg::usvg::{FontdbResolver, Group, Node, Options, Resolvers, Tree};

use super::Picture;

/// A larger picture is drawn in bands of this many pixels, of four bytes each.
const BAND: u32 = 1 << 25;

impl Picture<'_> {
    /// Writes the picture on white, with a longer side of `pixels`. Says whether it has all its
    /// text, some of which is left out if no font has the letters.
    pub fn write_png(&self, sink: &mut dyn Write, pixels: u32) -> io::Result<bool> {
        let has_text = self.labels || self.inset.is_some() || self.packing.instance().has_rules();
        let fonts = if has_text { system_fonts() } else { Database::new() };
        let mut lacks_text = has_text && fonts.is_empty();
        let font = FontdbResolver::new(|| fonts);
        let resolvers = Resolvers { font: &font, ..Resolvers::default() };
        let view = self.size();
        let size = (view * f64::from(pixels) / view.max()).map(|side| side.round().max(1.0));
        let (width, height) = (size.x as u32, size.y as u32);
        let mut encoder = png::Encoder::new(sink, width, height);
        encoder.set_color(png::ColorType::Rgba);
        let mut file = encoder.write_header()?;
        let mut rows = file.stream_writer_with_size(1 << 16)?;
        for top in (0..height).step_by((BAND / width) as usize) {
            let mut band = Pixmap::new(width, (BAND / width).min(height - top))
                .ok_or_else(|| io::Error::other("the picture is too large"))?;
            band.fill(Color::WHITE);
            for layer in self.layers() {
                let mut svg = Vec::new();
                self.write_layers(&mut svg, view, size, &[layer])?;
                let tree = Tree::from_data(&svg, &Options::default(), &resolvers);
                let tree = tree.map_err(io::Error::other)?;
                lacks_text |= lacks_letters(tree.root());
                resvg::render(
                    &tree,
                    Transform::from_translate(0.0, -(top as f32)),
                    &mut band.as_mut(),
                );
            }
            // Every pixel is opaque, so its premultiplied colour is its own.
            rows.write_all(band.data())?;
        }
        rows.finish()?;
        file.finish()?;
        Ok(!lacks_text)
    }
}

fn lacks_letters(group: &Group) -> bool {
    group.children().iter().any(|node| match node {
        Node::Group(inner) => lacks_letters(inner),
        Node::Text(text) => {
            let mut glyphs = text.layouted().iter().flat_map(|span| &span.positioned_glyphs);
            // Glyph 0 is a font's box for a letter that it lacks.
            glyphs.any(|glyph| glyph.id.0 == 0)
        }
        _ => false,
    })
}

/// The system's fonts, of which any may stand in for a missing sans-serif one.
fn system_fonts() -> Database {
    let mut fonts = Database::new();
    fonts.load_system_fonts();
    if fonts.query(&Query { families: &[Family::SansSerif], ..Query::default() }).is_none() {
        let any = fonts.faces().find_map(|face| face.families.first()).cloned();
        any.into_iter().for_each(|(family, _)| fonts.set_sans_serif_family(family));
    }
    fonts
}
