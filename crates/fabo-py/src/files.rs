//! Tree files and obstacle files.

use std::io;
use std::path::PathBuf;

use iccad15_io::{NetRecord, ReadError, TreeReader, TreeWriter};
use pyo3::prelude::*;

use crate::obstacles::sides;
use crate::order::Driver;
use crate::points::{Array, frozen, value_error};
use crate::trees::{Forest, TreeArrays};

/// The `OSError` of that kind if the system failed, and a `ValueError` if the content is at fault.
pub fn file_error(kind: Option<io::ErrorKind>, error: impl ToString) -> PyErr {
    match kind {
        Some(kind) => io::Error::new(kind, error.to_string()).into(),
        None => value_error(error),
    }
}

pub fn read_error(error: ReadError) -> PyErr {
    file_error(error.io_kind(), error)
}

/// The sides of each obstacle in turn.
#[pyfunction]
pub fn read_obstacles(py: Python<'_>, path: PathBuf) -> PyResult<Array<'_, i32>> {
    Ok(frozen(py, sides(&py.detach(|| iccad15_io::open_obstacles(path)).map_err(read_error)?)))
}

type ReadTrees<'py> =
    (Array<'py, i32>, Array<'py, i32>, Array<'py, i64>, Vec<(i64, String, usize)>);

/// The trees' coordinates, parents and node counts, and each one's id, name and pin count.
#[pyfunction]
pub fn read_trees(py: Python<'_>, path: PathBuf) -> PyResult<ReadTrees<'_>> {
    let mut forest = Forest::default();
    let headers = py.detach(|| {
        let trees = TreeReader::open(path)?.map(|tree| {
            let tree = tree?;
            forest.push(tree.nodes(), Driver(0));
            Ok((tree.id, tree.name, tree.pins))
        });
        trees.collect::<Result<_, _>>()
    });
    let Forest { xy, parents, sizes, .. } = forest;
    Ok((frozen(py, xy), frozen(py, parents), frozen(py, sizes), headers.map_err(read_error)?))
}

/// The content of a tree file, in which each tree has the id and the name of its entry in `headers`.
#[pyfunction]
pub fn format_trees(
    py: Python<'_>,
    trees: TreeArrays<'_>,
    headers: Vec<(i64, String)>,
) -> PyResult<Vec<u8>> {
    let trees = trees.trees()?;
    py.detach(|| {
        let mut writer = TreeWriter::new(Vec::new());
        for (index, (id, name)) in headers.into_iter().enumerate() {
            let tree =
                trees.tree(index).map_err(|cause| value_error(format!("net {index}: {cause}")));
            if let Some((net, tree)) = tree? {
                writer.write(&NetRecord::new(id, name, net), &tree).map_err(value_error)?;
            }
        }
        Ok(writer.finish()?)
    })
}
