//! What a DXF of AutoCAD 2000 needs around its entities. It is the oldest version in wide use that
//! has ellipses and light polylines.
//!
//! A DXF is pairs of lines: a group code and its value. Each object has a handle and an owner.

use std::fmt::Display;
use std::io::{self, Write};

use crate::formats::cutting::RECORD_KEY;
use crate::geometry::Vector;
use crate::problem::digits::shortest;

// The handles that other objects refer to. All others count up from `FIRST_HANDLE`.
const ROOT: usize = 1;
const GROUPS: usize = 2;
const PLOT_STYLES: usize = 3;
const NORMAL_PLOT_STYLE: usize = 4;
const MODEL_SPACE: usize = 5;
const PAPER_SPACE: usize = 6;
const RECORD: usize = 7;
const FIRST_HANDLE: usize = 16;
/// More than the handles of all but the entities.
const OTHER_HANDLES: usize = 256;
const SPACES: [(&str, usize); 2] = [("*Model_Space", MODEL_SPACE), ("*Paper_Space", PAPER_SPACE)];

#[derive(Clone, Copy)]
pub struct Layer {
    pub name: &'static str,
    /// In AutoCAD's colour index. Cutters' programs often tell jobs apart by colour.
    pub colour: u8,
}

/// What lies on it in a block takes the layer of the block's `INSERT`.
pub const INHERITED: Layer = Layer { name: "0", colour: 7 };

pub struct Document<'a> {
    sink: &'a mut dyn Write,
    next_handle: usize,
    /// The handle of the table that is being written.
    table: usize,
    /// That of the block record whose entities are being written.
    owner: usize,
    /// The name and the record of each block, but for the two spaces.
    blocks: Vec<(String, usize)>,
}

impl<'a> Document<'a> {
    /// Writes all that comes before the named blocks. `extents` are the bottom left and the top right.
    pub fn begin(
        sink: &'a mut dyn Write,
        comment: &str,
        layers: &[Layer],
        extents: [Vector; 2],
        blocks: impl ExactSizeIterator<Item = String>,
        most_entities: usize,
    ) -> io::Result<Self> {
        let next_handle = FIRST_HANDLE + blocks.len();
        let blocks = blocks.zip(FIRST_HANDLE..).collect();
        let mut file = Self { sink, next_handle, table: 0, owner: MODEL_SPACE, blocks };
        file.group(999, comment)?;
        file.header(extents, OTHER_HANDLES + 3 * next_handle + most_entities)?;
        file.next_section("CLASSES")?;
        file.next_section("TABLES")?;
        file.viewport(extents)?;
        file.styles(layers)?;
        file.spaces()?;
        Ok(file)
    }

    /// Writes the block at this place among the named ones.
    pub fn block(
        &mut self,
        place: usize,
        fill: impl FnOnce(&mut Self) -> io::Result<()>,
    ) -> io::Result<()> {
        let (name, record) = self.blocks[place].clone();
        self.block_of(&name, record, fill)
    }

    pub fn begin_entities(&mut self) -> io::Result<()> {
        self.owner = MODEL_SPACE;
        self.next_section("ENTITIES")
    }

    /// Starts an entity of the block or the model space. Its own groups follow.
    pub fn entity(&mut self, kind: &str, layer: Layer, subclass: &str) -> io::Result<()> {
        self.new_object(kind, self.owner)?;
        self.groups(&[(100, "AcDbEntity"), (8, layer.name), (100, subclass)])
    }

    /// Writes the dictionaries that AutoCAD insists on, our record, and the end.
    pub fn finish(mut self, record: &[u8]) -> io::Result<()> {
        self.next_section("OBJECTS")?;
        let entries =
            [("ACAD_GROUP", GROUPS), ("ACAD_PLOTSTYLENAME", PLOT_STYLES), (RECORD_KEY, RECORD)];
        self.dictionary("DICTIONARY", [ROOT, 0], &entries)?;
        self.dictionary("DICTIONARY", [GROUPS, ROOT], &[])?;
        let entries = [("Normal", NORMAL_PLOT_STYLE)];
        self.dictionary("ACDBDICTIONARYWDFLT", [PLOT_STYLES, ROOT], &entries)?;
        self.group(100, "AcDbDictionaryWithDefault")?;
        self.handle(340, NORMAL_PLOT_STYLE)?;
        self.object("ACDBPLACEHOLDER", NORMAL_PLOT_STYLE, PLOT_STYLES)?;
        self.object("XRECORD", RECORD, ROOT)?;
        self.groups(&[(100, "AcDbXrecord"), (280, "1"), (1, RECORD_KEY)])?;
        // A group of bytes holds no more than this.
        for chunk in record.chunks(127) {
            self.group(310, chunk.iter().map(|byte| format!("{byte:02X}")).collect::<String>())?;
        }
        self.groups(&[(0, "ENDSEC"), (0, "EOF")])
    }

    pub fn group(&mut self, code: u16, value: impl Display) -> io::Result<()> {
        writeln!(self.sink, "{code:3}\n{value}")
    }

    pub fn number(&mut self, code: u16, value: f64) -> io::Result<()> {
        self.group(code, shortest(value))
    }

    /// A point with no z, whose x has this code.
    pub fn flat_point(&mut self, code: u16, point: Vector) -> io::Result<()> {
        self.number(code, point.x)?;
        self.number(code + 10, point.y)
    }

    pub fn point(&mut self, code: u16, point: Vector) -> io::Result<()> {
        self.flat_point(code, point)?;
        self.group(code + 20, 0)
    }

    /// A user's words in ASCII, with nothing left that DXF would take for a code.
    pub fn text(&mut self, code: u16, words: &str) -> io::Result<()> {
        let escape = |letter: char| match letter {
            '%' if words.contains("%%") => "%%%".to_owned(),
            '^' => "^ ".to_owned(),
            ' '..='~' if letter != '\\' => letter.to_string(),
            _ if letter.is_control() || letter > '\u{ffff}' => r"\U+FFFD".to_owned(),
            _ => format!(r"\U+{:04X}", u32::from(letter)),
        };
        self.group(code, words.chars().map(escape).collect::<String>())
    }

    fn groups(&mut self, groups: &[(u16, &str)]) -> io::Result<()> {
        groups.iter().try_for_each(|&(code, value)| self.group(code, value))
    }

    fn handle(&mut self, code: u16, handle: usize) -> io::Result<()> {
        self.group(code, format_args!("{handle:X}"))
    }

    fn object(&mut self, kind: &str, handle: usize, owner: usize) -> io::Result<()> {
        self.group(0, kind)?;
        self.handle(if kind == "DIMSTYLE" { 105 } else { 5 }, handle)?;
        self.handle(330, owner)
    }

    fn new_handle(&mut self) -> usize {
        self.next_handle += 1;
        self.next_handle - 1
    }

    fn new_object(&mut self, kind: &str, owner: usize) -> io::Result<()> {
        let handle = self.new_handle();
        self.object(kind, handle, owner)
    }

    fn next_section(&mut self, name: &str) -> io::Result<()> {
        self.groups(&[(0, "ENDSEC"), (0, "SECTION"), (2, name)])
    }

    fn header(&mut self, [least, most]: [Vector; 2], free_handle: usize) -> io::Result<()> {
        self.groups(&[(0, "SECTION"), (2, "HEADER"), (9, "$ACADVER"), (1, "AC1015")])?;
        // A packing has no unit, so the program that opens it asks or takes its own.
        self.groups(&[(9, "$DWGCODEPAGE"), (3, "ANSI_1252"), (9, "$INSUNITS"), (70, "0")])?;
        for (name, corner) in [("$EXTMIN", least), ("$EXTMAX", most)] {
            self.group(9, name)?;
            self.point(10, corner)?;
        }
        self.group(9, "$HANDSEED")?;
        self.handle(5, free_handle)
    }

    fn open_table(&mut self, name: &str, count: usize) -> io::Result<()> {
        self.table = self.new_handle();
        self.groups(&[(0, "TABLE"), (2, name)])?;
        self.handle(5, self.table)?;
        self.groups(&[(330, "0"), (100, "AcDbSymbolTable")])?;
        self.group(70, count)
    }

    fn record(&mut self, kind: &str, class: &str, name: &str) -> io::Result<()> {
        self.new_object(kind, self.table)?;
        let subclass = format!("AcDb{class}TableRecord");
        self.groups(&[(100, "AcDbSymbolTableRecord"), (100, &subclass), (2, name), (70, "0")])
    }

    /// The view that the drawing opens with.
    fn viewport(&mut self, [least, most]: [Vector; 2]) -> io::Result<()> {
        self.open_table("VPORT", 1)?;
        self.record("VPORT", "Viewport", "*Active")?;
        self.groups(&[(10, "0"), (20, "0"), (11, "1"), (21, "1")])?;
        self.flat_point(12, (least + most) / 2.0)?;
        self.groups(&[(16, "0"), (26, "0"), (36, "1")])?;
        self.number(40, 1.1 * (most - least).max())?;
        self.groups(&[(41, "1"), (0, "ENDTAB")])
    }

    /// The layers, and the tables that must be there even if nothing uses them.
    fn styles(&mut self, layers: &[Layer]) -> io::Result<()> {
        self.open_table("LTYPE", 3)?;
        for name in ["ByBlock", "ByLayer", "Continuous"] {
            self.record("LTYPE", "Linetype", name)?;
            self.groups(&[(3, ""), (72, "65"), (73, "0"), (40, "0")])?;
        }
        self.next_table("LAYER", 1 + layers.len())?;
        for layer in [INHERITED].iter().chain(layers) {
            self.record("LAYER", "Layer", layer.name)?;
            self.group(62, layer.colour)?;
            self.group(6, "Continuous")?;
            self.handle(390, NORMAL_PLOT_STYLE)?;
        }
        self.next_table("STYLE", 1)?;
        self.record("STYLE", "TextStyle", "Standard")?;
        self.groups(&[(40, "0"), (41, "1"), (50, "0"), (71, "0"), (42, "1"), (3, "txt"), (4, "")])?;
        self.next_table("VIEW", 0)?;
        self.next_table("UCS", 0)?;
        self.next_table("APPID", 1)?;
        self.record("APPID", "RegApp", "ACAD")?;
        self.next_table("DIMSTYLE", 1)?;
        self.group(100, "AcDbDimStyleTable")?;
        self.record("DIMSTYLE", "DimStyle", "Standard")
    }

    fn next_table(&mut self, name: &str, count: usize) -> io::Result<()> {
        self.group(0, "ENDTAB")?;
        self.open_table(name, count)
    }

    /// The model space and the paper space, as empty blocks, after the records of all blocks.
    fn spaces(&mut self) -> io::Result<()> {
        self.next_table("BLOCK_RECORD", SPACES.len() + self.blocks.len())?;
        let spaces = SPACES.map(|(name, handle)| (name.to_owned(), handle));
        for (name, handle) in spaces.into_iter().chain(self.blocks.clone()) {
            self.object("BLOCK_RECORD", handle, self.table)?;
            self.groups(&[
                (100, "AcDbSymbolTableRecord"),
                (100, "AcDbBlockTableRecord"),
                (2, &name),
            ])?;
        }
        self.group(0, "ENDTAB")?;
        self.next_section("BLOCKS")?;
        SPACES.into_iter().try_for_each(|(name, record)| self.block_of(name, record, |_| Ok(())))
    }

    fn block_of(
        &mut self,
        name: &str,
        record: usize,
        fill: impl FnOnce(&mut Self) -> io::Result<()>,
    ) -> io::Result<()> {
        self.owner = record;
        self.entity("BLOCK", INHERITED, "AcDbBlockBegin")?;
        self.groups(&[(2, name), (70, "0")])?;
        self.point(10, Vector::zeros())?;
        self.groups(&[(3, name), (1, "")])?;
        fill(self)?;
        self.entity("ENDBLK", INHERITED, "AcDbBlockEnd")
    }

    fn dictionary(
        &mut self,
        kind: &str,
        [handle, owner]: [usize; 2],
        entries: &[(&str, usize)],
    ) -> io::Result<()> {
        self.object(kind, handle, owner)?;
        self.groups(&[(100, "AcDbDictionary"), (281, "1")])?;
        entries.iter().try_for_each(|&(name, entry)| {
            self.group(3, name)?;
            self.handle(350, entry)
        })
    }
}
