# shellcheck shell=bash
# Puts a Python environment with the linters, PyTorch and the peers on the PATH. Source it from the root.
# PyTorch is large, so the environment is kept between checkouts, one for each set of versions.
requirements=(.ci/requirements.txt training/requirements.txt benches/peers/requirements.txt)
python=${XDG_CACHE_HOME:-$HOME/.cache}/rhetor/python-$(cat "${requirements[@]}" | cksum | cut -d' ' -f1)
[[ -x $python/bin/pip ]] || python3 -m venv "$python"
pip_install() { "$python/bin/pip" install --quiet --disable-pip-version-check --no-compile "$@"; }
pip_install "${requirements[@]/#/--requirement=}"
PATH=$python/bin:$PATH
