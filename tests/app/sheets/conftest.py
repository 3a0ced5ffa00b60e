import pytest

from app.sheets import read_sheets


@pytest.fixture
def sheets_of(tmp_path):
    def read(data, **options):
        (tmp_path / "fleet.bin").write_bytes(data)
        return read_sheets(tmp_path / "fleet.bin", **options)

    return read
