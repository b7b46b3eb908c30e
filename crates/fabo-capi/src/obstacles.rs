use std::ptr;

use fabo::{Obstacles, Rect};

use crate::FaboStatus;
use crate::arrays::entries;
use crate::status::{guard, null};

/// An obstacle. Only its open interior is closed to wire.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FaboRect {
    /// The x of its west side.
    pub xlo: i32,
    /// The y of its south side.
    pub ylo: i32,
    /// The x of its east side.
    pub xhi: i32,
    /// The y of its north side.
    pub yhi: i32,
}

/// Obstacles, indexed once for any number of nets and threads.
#[derive(Debug)]
pub struct FaboObstacles(pub(crate) Obstacles);

/// Indexes `count` rectangles, which may overlap, and which stay the caller's. `*obstacles` receives
/// the index, or null after a failure.
///
/// # Safety
///
/// `rects` must be null or have `count` entries, and `obstacles` must be null or point to its type.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fabo_obstacles_new(
    rects: *const FaboRect,
    count: usize,
    obstacles: *mut *mut FaboObstacles,
) -> FaboStatus {
    guard(|| {
        if obstacles.is_null() {
            return Err(null("obstacles"));
        }
        // SAFETY: the caller's promise.
        unsafe {
            obstacles.write(ptr::null_mut());
            let rects = match count {
                0 => &[],
                _ => entries(rects, 0..count).ok_or_else(|| null("rects"))?,
            };
            let rects = rects.iter().map(|at| Rect::new((at.xlo, at.ylo), (at.xhi, at.yhi)));
            obstacles.write(Box::into_raw(Box::new(FaboObstacles(Obstacles::new(rects)))));
        }
        Ok(())
    })
}

/// Releases `obstacles`, unless it is null.
///
/// # Safety
///
/// It must come from `fabo_obstacles_new`, and no call may use it any more.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fabo_obstacles_free(obstacles: *mut FaboObstacles) {
    if !obstacles.is_null() {
        // SAFETY: the caller's promise.
        drop(unsafe { Box::from_raw(obstacles) });
    }
}
