"""DATRAS exchange files. The small one is made up."""

import gzip
import io
import zipfile

import pandas as pd
import pytest

from fishsim.assessment import read_lengths
from fishsim.errors import InputError
from tests.assessment.notes import says

DATRAS = """\
RecordType,Quarter,Country,Ship,Gear,SweepLngt,StNo,HaulNo,Year,Month,Day,HaulDur,HaulVal,DataType
HH,1,XX,S1,GOV,60,7,1,2021,1,20,30,V,R
HH,1,YY,S2,GOV,60,7,1,2021,2,3,30,V,C
RecordType,Quarter,Country,Ship,Gear,SweepLngt,StNo,HaulNo,Year,SpecCode,Sex,TotalNo,SubFactor,CatCatchWgt,LngtCode,LngtClass,HLNoAtLngt
HL,1,XX,S1,GOV,60,7,1,2021,111,-9,14,4,5200,1,20,3
HL,1,XX,S1,GOV,60,7,1,2021,111,-9,14,1,900,1,22,2
HL,1,YY,S2,GOV,60,7,1,2021,111,-9,16,1,4700,0,205,6
HL,1,YY,S2,GOV,60,7,1,2021,111,-9,16,1,4700,.,219,10
HL,1,YY,S2,GOV,60,7,1,2021,222,-9,8,1,100,0,95,8
HL,1,YY,S2,GOV,60,7,1,2021,333,-9,50,1,100,-9,-9,-9
RecordType,Quarter,Country,Ship,Gear,SweepLngt,StNo,HaulNo,Year,SpecCode,LngtCode,LngtClass,Age,CANoAtLngt
CA,1,XX,S1,GOV,60,7,1,2021,111,1,20,2,1
"""


def zipped(text):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("Exchange Data.csv", text)
        archive.writestr("Disclaimer.txt", "Made up.")
        archive.writestr("__MACOSX/._Exchange Data.csv", b"\0\5\26\7")
    return stream.getvalue()


@pytest.mark.parametrize("pack", [str, str.upper, lambda text: gzip.compress(text.encode()), zipped])
def test_datras_counts_are_dated_converted_and_raised(read, pack):
    table = read(pack(DATRAS), where={"species": 111})
    assert (table.sample_names, table.unit, table.warnings) == (["2021-01-20", "2021-02-03"], "cm", ())
    assert table.mid_lengths.tolist() == [20.5, 21.5, 22.5]
    assert table.counts.tolist() == [[12, 3], [0, 5], [2, 0]]


def test_datras_options(read):
    assert says(read(DATRAS).warnings, "pooled_groups", "111, 222")
    assert read(DATRAS, count_column="HLNoAtLngt").total == 29
    with pytest.raises(InputError, match="can only be 'HLNoAtLngt'"):
        read(DATRAS, count_column="CatCatchWgt")
    with pytest.warns(UserWarning, match="no fish: 333"):
        tables = read(DATRAS, by="species")
    assert (list(tables), tables["222"].mid_lengths.tolist()) == (["111", "222"], [9.75])


def test_lengths_without_their_hauls_warn_that_hourly_counts_are_not_corrected(read):
    table = read("\n".join(DATRAS.splitlines()[3:10]), where={"species": 111})
    assert "datras_no_hauls" in [note.code for note in table.warnings]


def test_datras_lengths_without_their_hauls(read):
    lines = DATRAS.splitlines(keepends=True)
    assert read("".join(lines[3:])).sample_names == ["2021-02-15"]
    with pytest.raises(InputError, match="the date is missing"):
        read("".join(lines[:2] + lines[3:]))


@pytest.mark.long
def test_a_real_exchange_file_agrees_with_pandas(shared):
    path = shared / "lengths" / "real" / "datras_exchange.csv.gz"
    parts = gzip.decompress(path.read_bytes()).decode().split("RecordType")[1:]
    _, hauls, lengths = (
        pd.read_csv(io.StringIO("RecordType" + part), dtype={"LngtCode": str, "StNo": str}) for part in parts
    )
    cod = lengths.query("SpecCode == 164712 and LngtClass > 0").merge(hauls, on=["Country", "Ship", "StNo", "HaulNo"])
    caught = cod.HLNoAtLngt * cod.SubFactor * (cod.HaulDur / 60).where(cod.DataType == "C", 1)
    expected = caught.groupby(cod.LngtClass.where(cod.LngtCode == "1", cod.LngtClass // 10) + 0.5).sum()
    table = read_lengths(path, where={"species": 164712})
    found = pd.Series(table.counts.sum(axis=1), table.mid_lengths)
    assert found[found > 0].to_dict() == pytest.approx(expected.to_dict())
