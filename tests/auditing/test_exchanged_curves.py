"""An audit takes no curve for the polyline of its control points, and accepts every exact scaling."""

import pytest

import upe_ref


def instance(vertices, edges):
    drawn = {"vertices": vertices, "edges": edges}
    return upe_ref.Instance.from_json(
        {"format": "upe-instance/1", "drawn": drawn, "missing": {"vertices": [], "edges": []}}
    )


def test_a_curve_whose_control_points_are_the_old_bends_is_a_changed_route():
    """The long edges make the tolerance for flattening so coarse that the curve is hardly cut up."""
    far = {"u": [0, 9_000_000], "v": [9_000_000, 9_000_001], "w": [-9_000_000, 9_000_002]}
    bent = {"from": "s", "to": "t", "bends": [[100, 20], [100, 40], [0, 60], [-100, 80], [-100, 100]]}
    given = instance({"s": [0, 0], "t": [0, 120]} | far, [bent, *({"from": "t", "to": end} for end in far)])
    places = "".join(f'{name} [pos="{x},{y}"];' for name, (x, y) in far.items())
    curve = 's -> t [pos="0,0 100,20 100,40 0,60 -100,80 -100,100 0,120"]'
    found = upe_ref.audit(
        given, f'digraph {{ s [pos="0,0"]; t [pos="0,120"]; {places} {curve}; t -> {{u v w}} }}'.encode()
    )
    assert not found and "changed its route" in found.faults[0].message


@pytest.mark.parametrize("scale", ["28.3465", "72.27001", "0.333333", "3"])
def test_two_drawn_vertices_may_be_scaled_by_any_factor(scale):
    given = instance({"s": [0, 0], "t": [0, 1]}, [{"from": "s", "to": "t"}])
    assert upe_ref.audit(given, f'digraph {{ s [pos="0,0"]; t [pos="0,{scale}"]; s -> t }}'.encode())
