"""The kernel's process loads only what solids need."""

from tests.support import programs

START = "import sys; from camgen.export.lean_kernel import preload_lean_kernel as load; load()\n"


def test_the_viewer_and_the_solvers_are_left_out_and_refuse_to_be_used():
    script = (
        "print([name for name in ('vtk', 'casadi', 'ezdxf') if hasattr(sys.modules.get(name), "
        "'__file__')]); sys.modules['cadquery'].Solid.makeBox(1, 1, 1).toVtkPolyData()"
    )
    run = programs.python("-c", START + script)
    assert run.stdout.strip() == "[]"
    assert "is left out of the kernel's process" in run.stderr


def test_a_cadquery_that_uses_them_as_it_loads_gets_the_real_ones(tmp_path):
    (tmp_path / "OCP.py").touch()
    (tmp_path / "casadi.py").write_text("def Opti(): return 'real'")
    (tmp_path / "cadquery.py").write_text("import casadi; solver = casadi.Opti()")
    run = programs.python("-c", START + "import cadquery; print(cadquery.solver)", cwd=tmp_path)
    assert run.stdout.strip() == "real", run.stderr
