//! NumPy's .npy and .npz, as the tree that the same arrays would be in JSON.

pub mod dtype;

use super::archive::Archive;
use super::literal::parse_literal;
use super::tree::{Entry, MOST_VALUES, Node, TOO_MANY_VALUES, Value};
use crate::formats::error::{Fault, Parsed, malformed};
use crate::problem::excerpt;
use dtype::{Dtype, bad_header, count_of, shape_of};

pub const MAGIC: &[u8] = b"\x93NUMPY";

/// The arrays of a file.
pub struct NumpyFile {
    pub root: Node<'static>,
    pub has_short_floats: bool,
    /// The name of each that could not be read, and why.
    pub unread: Vec<(String, Fault)>,
}

pub fn parse_npy(bytes: &[u8]) -> Parsed<NumpyFile> {
    let mut builder = Builder::default();
    let root = builder.array(&Array::of(bytes)?)?;
    Ok(NumpyFile { root, has_short_floats: builder.has_short_floats, unread: Vec::new() })
}

pub fn parse_npz(archive: &Archive) -> Parsed<NumpyFile> {
    let (mut builder, mut entries, mut unread) = (Builder::default(), Vec::new(), Vec::new());
    for member in archive.names() {
        let name = member.strip_suffix(".npy").unwrap_or(member).to_owned();
        let named = |fault: Fault| malformed(format!("`{}`: {}", excerpt(&name), fault.cause));
        match Array::of(&archive.unpack(member)?) {
            Ok(array) => entries.push((name.clone().into(), builder.array(&array).map_err(named)?)),
            Err(fault) => unread.push((name.clone(), named(fault))),
        }
    }
    Ok(NumpyFile { root: unstacked(entries), has_short_floats: builder.has_short_floats, unread })
}

/// An archive's arrays. Stacked ones, such as k × n × 2 centres with k × n radii, are regrouped
/// into k packings.
fn unstacked(entries: Vec<Entry>) -> Node {
    let outer_shape = |node: &Node| Some([node.len(), node.elements().first()?.elements().len()]);
    let holds_pairs = |node: &&Node| {
        let first_row = node.elements().first().and_then(|layer| layer.elements().first());
        first_row.is_some_and(|row| row.elements().len() == 2)
    };
    let shape = entries.iter().map(|(_, node)| node).find(holds_pairs).and_then(outer_shape);
    let is_stacked = |(_, node): &Entry| shape.is_some() && outer_shape(node) == shape;
    if entries.iter().filter(|entry| is_stacked(entry)).count() < 2 {
        return Node::map(entries);
    }
    let (stacks, mut others): (Vec<_>, Vec<_>) = entries.into_iter().partition(is_stacked);
    let mut packings = vec![Vec::new(); stacks[0].1.len()];
    for (name, stack) in stacks {
        let Value::List(layers) = stack.value else { continue };
        for (packing, layer) in packings.iter_mut().zip(layers) {
            packing.push((excerpt(&name).into(), layer));
        }
    }
    others.push(("stack".into(), Node::list(packings.into_iter().map(Node::map).collect())));
    Node::map(others)
}

struct Array<'a> {
    dtype: Dtype,
    shape: Vec<usize>,
    is_fortran: bool,
    data: &'a [u8],
}

impl<'a> Array<'a> {
    fn of(bytes: &'a [u8]) -> Parsed<Self> {
        let (length, rest) = match bytes.strip_prefix(MAGIC).ok_or_else(bad_header)? {
            [1, _, a, b, rest @ ..] => (u32::from_le_bytes([*a, *b, 0, 0]), rest),
            [2 | 3, _, a, b, c, d, rest @ ..] => (u32::from_le_bytes([*a, *b, *c, *d]), rest),
            _ => return Err(bad_header()),
        };
        let parts = rest.split_at_checked(length as usize).filter(|_| length < 1 << 20);
        let (header, data) = parts.ok_or_else(bad_header)?;
        // Only version 3 has its header in UTF-8. The others have Latin-1.
        let header: String = match bytes[MAGIC.len()] {
            3 => String::from_utf8_lossy(header).into(),
            _ => header.iter().copied().map(char::from).collect(),
        };
        let header = parse_literal(&header, false).map_err(|_| bad_header())?.root;
        let entry = |key| header.get(key).ok_or_else(bad_header);
        let (dtype, shape) = (Dtype::of(entry("descr")?)?, shape_of(entry("shape")?)?);
        let is_fortran =
            entry("fortranorder")?.text().and_then(|it| it.to_lowercase().parse().ok());
        let is_fortran = is_fortran.ok_or_else(bad_header)?;
        let size = dtype.size().saturating_mul(count_of(&shape));
        match data.get(size..) {
            None => Err(malformed(format!("the array of shape {shape:?} is cut off"))),
            Some([]) => Ok(Self { dtype, shape, is_fortran, data }),
            Some(_) => Err(malformed("more follows the array: save several with numpy.savez")),
        }
    }
}

/// An axis: its length, and the bytes from one element to the next.
type Axis = (usize, usize);

fn axes_of(shape: &[usize], size: usize, is_fortran: bool) -> Vec<Axis> {
    let faster = |axis| if is_fortran { &shape[..axis] } else { &shape[axis + 1..] };
    (0..shape.len())
        .map(|axis| (shape[axis], count_of(faster(axis)).saturating_mul(size)))
        .collect()
}

#[derive(Default)]
struct Builder {
    nodes: usize,

    has_short_floats: bool,
}

impl Builder {
    fn array(&mut self, array: &Array) -> Parsed<Node<'static>> {
        self.has_short_floats |= array.dtype.has_short_floats();
        if count_of(&array.shape) > MOST_VALUES {
            return Err(TOO_MANY_VALUES.into());
        }
        let axes = axes_of(&array.shape, array.dtype.size(), array.is_fortran);
        self.node(&array.dtype, &axes, array.data)
    }

    fn spend(&mut self, nodes: usize) -> Parsed<()> {
        self.nodes = self.nodes.saturating_add(nodes);
        if self.nodes > MOST_VALUES { Err(TOO_MANY_VALUES.into()) } else { Ok(()) }
    }

    /// A list for each axis. But the records along the last axis become a column for each field.
    fn node(&mut self, dtype: &Dtype, axes: &[Axis], data: &[u8]) -> Parsed<Node<'static>> {
        let from = |offset: usize| data.get(offset..).unwrap_or_default();
        match (dtype, axes) {
            (Dtype::Scalar(scalar), []) => {
                let text = scalar.text(data.get(..dtype.size()).ok_or_else(bad_header)?)?;
                Ok(text.map_or(Node { line: 0, value: Value::Null }, Node::scalar))
            }
            (Dtype::Fields(fields), [] | [_]) => {
                let (mut columns, mut offset) = (Vec::new(), 0usize);
                for field in fields {
                    self.spend(2 + field.name.len() / 64)?;
                    let axes = [axes, &axes_of(&field.shape, field.dtype.size(), false)].concat();
                    // Padding is a field with no name.
                    if !field.name.is_empty() {
                        let column = self.node(&field.dtype, &axes, from(offset))?;
                        columns.push((field.name.clone().into(), column));
                    }
                    offset = offset.saturating_add(field.size());
                }
                Ok(Node::map(columns))
            }
            (_, [(length, stride), inner @ ..]) => {
                self.spend(*length)?;
                let mut list = Vec::with_capacity(*length);
                for index in 0..*length {
                    list.push(self.node(dtype, inner, from(stride.saturating_mul(index)))?);
                }
                Ok(Node::list(list))
            }
        }
    }
}
