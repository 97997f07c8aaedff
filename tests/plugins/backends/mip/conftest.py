import pytest

from matroidal_mip import MipBackend


@pytest.fixture(scope="module", params=["highs", "scip"])
def backend(request):
    if reason := MipBackend.named(request.param).objection():
        pytest.skip(reason)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MATROIDAL_MIP_BACKEND", request.param)
        yield request.param
