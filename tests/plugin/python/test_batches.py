"""Arrays of points and rays against a cube, whose signed distance is a closed form."""

import numpy as np
import pytest
from pytest import approx

import rootbox


@pytest.fixture
def cube(cube_file):
    return rootbox.read(cube_file)


def distance_to_cube(points):
    beyond = abs(np.asarray(points, float) - 5) - 5
    return np.linalg.norm(np.maximum(beyond, 0), axis=-1) + np.minimum(beyond.max(axis=-1), 0)


def random_points(*shape):
    return np.random.default_rng(1).uniform(-5, 15, (*shape, 3))


def unaligned(points):
    data = np.frombuffer(b"\0" + points.tobytes(), np.float64, offset=1)
    return data.reshape(points.shape)


@pytest.mark.parametrize(
    "form",
    [
        lambda p: p,
        lambda p: p.astype(np.float16),
        lambda p: p.astype(np.float32)[:, ::-2],
        lambda p: p.astype(">f8"),
        lambda p: p.astype(np.longdouble),
        lambda p: p.astype(np.int16),
        lambda p: np.broadcast_to(p[0, 0], (2, 1, 4, 3)),
        lambda p: p[0, 0],
        lambda p: p[:0],
        lambda p: p.tolist(),
        np.asfortranarray,
        unaligned,
    ],
)
def test_points_of_any_shape_type_and_stride(cube, form):
    points = form(random_points(4, 9))
    found = rootbox.project(points, cube)
    assert found.complete
    assert found.distance.shape == found.support.shape == np.shape(points)[:-1]
    assert np.allclose(found.distance, distance_to_cube(points), rtol=0, atol=1e-9)
    back = found.foot + found.distance[..., None] * found.normal
    assert np.allclose(back, np.asarray(points, float), rtol=0, atol=1e-9)
    assert repr(found).startswith("Projections(complete=True, distance=")


@pytest.mark.parametrize("threads", [1, 3])
def test_a_batch_of_several_chunks_keeps_its_order(cube, threads):
    points = random_points(20_000)
    found = rootbox.project(points, cube, threads=threads)
    assert np.allclose(found.distance, distance_to_cube(points), rtol=0, atol=1e-9)
    outside = ((points < 0) | (points > 10)).sum(axis=-1)
    assert (found.support_type == np.array(["face", "face", "edge", "vertex"])[outside]).all()
    assert found.support[7] == (found.support_type[7], found.support_number[7])


def test_rays_hit_the_top_or_miss(cube):
    starts = random_points(100, 100) * [1, 1, 0] + [0, 0, 14]
    rays = np.concatenate([starts, np.broadcast_to([0, 0, -7], starts.shape)], axis=-1)
    is_above = ((starts[..., :2] > 0) & (starts[..., :2] < 10)).all(axis=-1)
    for first, count in ((True, 1), (False, 2)):
        shots = rootbox.shoot(rays, cube, first=first)
        assert shots.complete
        assert np.allclose(shots.distance, np.where(is_above, 4, np.inf))
        assert (shots.count == count * is_above).all()
        assert np.allclose(shots.point[is_above], starts[is_above] - [0, 0, 4])
        assert np.isnan(shots.point[~is_above]).all()
        assert set(shots.support[~is_above]) == {None}
    assert (shots.hits.row == np.repeat(np.flatnonzero(is_above), 2)).all()
    assert np.allclose(shots.hits.distance.reshape(-1, 2), [4, 14])
    assert (shots.hits.passage.reshape(-1, 2) == ["enters", "leaves"]).all()


def test_a_ray_along_a_face_hits_where_the_overlap_begins(cube):
    shots = rootbox.shoot([-2, 5, 10, 1, 0, 0], cube)
    assert shots.distance.shape == ()
    assert float(shots.distance) == approx(2, abs=1e-6)
    assert shots.point == approx([0, 5, 10], abs=1e-6)
    assert list(shots.hits.kind) == ["overlap_from", "overlap_to"]


def test_no_rays_and_no_hits(cube):
    assert rootbox.shoot(np.empty((0, 6)), cube).distance.shape == (0,)
    miss = rootbox.shoot([0, 0, 20, 0, 0, 1], cube)
    assert (miss.distance, len(miss.hits)) == (np.inf, 0)
    assert repr(miss).startswith("Shots(complete=True, distance=array(inf)")


def test_rows_that_a_limit_leaves_out_are_pending_and_no_misses(cube):
    shots = rootbox.shoot([[5, 5, 20, 0, 0, -1]] * 3, cube, time_limit=0)
    assert not shots.complete
    assert shots.pending.all()
    assert np.isnan(shots.distance).all()
    feet = rootbox.project(random_points(3), cube, cancelled=lambda: True)
    assert not feet.complete
    assert feet.pending.all()
    assert np.isinf(feet.distance).all()
