import kautz_singleton as ks


def test_a_design_is_built_again_without_its_own_columns(monkeypatch):
    base, top = ks.IndividualTesting(4), ks.KautzSingleton(4, 2, 3)
    stacked = ks.RecursiveDesign(2, [ks.Level(base, 1), ks.Level(top, 3)])
    assert ks.MatrixDesign([[1], [0]]).plain_matrix().t == 2
    for kind in ks.Design, ks.KautzSingleton:
        monkeypatch.setattr(kind, "column", None)
    found = [own.plain_matrix().column(i) for own, i in [(base, 1), (top, 6), (stacked, 6)]]
    assert found == [{1}, {2, 7, 8}, {1, 6, 10, 15, 16}]
    prefixed = ks.PrefixDesign(2, 5, [(1, 1, 1), (2, 3, 3)])
    assert prefixed.plain_matrix().column(7) == {1, 7, 13, 19}


def test_each_design_is_decoded_by_its_own_plain_decoder():
    base, top = ks.IndividualTesting(4), ks.KautzSingleton(4, 2, 3)
    stacked = ks.RecursiveDesign(2, [ks.Level(base, 1), ks.Level(top, 3)])
    assert stacked.plain_decode({1, 6, 10, 15, 16}) == {6}
    assert stacked.plain_decode(set(range(20))) == ks.GaveUp(level=1, found=4)
    prefixed = ks.PrefixDesign(2, 5, [(1, 1, 1), (2, 3, 3)])
    assert prefixed.plain_decode({1, 7, 13, 19}) == {7}
    assert prefixed.plain_decode(set(range(20))) == ks.GaveUp(level=1, found=5)
