#!/usr/bin/env bash
# Input past each limit is refused by name, in 1 GB of address space. SHOW_TIMES=1 prints how long each took.
# shellcheck source=tests/scripts/common.sh
source tests/scripts/common.sh
set +o pipefail
passed=0

# repeat COUNT LINE
repeat() { yes -- "$2" | head -n "$1"; }
# letters MIB
letters() { head -c "$1"M /dev/zero | tr '\0' a; }

# refused LIMIT ARGUMENT...: standard input is the file.
refused() {
  local message start status=0
  cat >"$work/input"
  start=$EPOCHREALTIME
  message=$(ulimit -v 1000000 && "$stage/bin/rhetor" "${@:2}" "$work/input" 2>&1 >/dev/null) || status=$?
  [[ -z ${SHOW_TIMES:-} ]] || echo "$(((${EPOCHREALTIME/[.,]/} - ${start/[.,]/}) / 1000)) ms: $*"
  [[ $status == 1 && $message == *"past the limit of $1"* ]] || fail "${*:2}: status $status: ${message:0:300}"
  passed=$((passed + 1))
}

words="the tide turned and the boats swung round on their moorings"
text="64 MiB of text"
refused "$text" tree < <(letters 200)
refused "$text" tree --from json < <(printf '{"text":"' && letters 70 && printf '"}')
refused "$text" tree --from json < <(printf '{"edus":[' && repeat 1200000 "\"$words\"," && printf '"a"]}')
refused "$text" tree --from rs3 < <(printf '<rst><body>' && repeat 1200000 "<segment id=\"1\">$words</segment>")
refused "$text" tree --from dis < <(repeat 1200000 "( Root (leaf 1) (text _!${words}_!) )")
refused "$text" tree --from rsd < <(repeat 1200000 $'1\t'"$words"$'\t0\t_\t_\t_\t0\tROOT')
refused "$text" tree --from tok < <(repeat 5000000 $'1\tunquestionably\t_\t_\t_\t_\t_\t_\t_\t_')
refused "$text" syntax --from ptb < <(repeat 5000000 "(S (RB unquestionably))")
refused "512 MiB for a record" tree --from rs3 < <(letters 513)
refused "512 MiB for a record" tree --from json < <(printf '{"x":[' && repeat 5400 "\"$(letters 1 | head -c 100000)\",")
refused "128 levels" tree --from json < <(printf '{"x":' && repeat 1000000 "[")
refused "128 levels" tree --from rs3 < <(repeat 1000000 "<a>")

units="100,000 units"
refused "$units" graph --from json < <(printf '{"edus":[' && repeat 1000000 '{"speaker":"a","text":"b"},' && printf '{}]}')
refused "$units" graph --from irc < <(repeat 1000000 "<ann> hello")
refused "$units" graph --from csv < <(echo speaker,text && repeat 1000000 ann,hello)
refused "1,000,000 links" graph --from json --keep-links \
  < <(printf '{"edus":[],"relations":[' && repeat 1000000 '{"x":0,"y":1},' && printf '{"x":0,"y":1}]}')
refused "20,000 posts" thread --from json < <(printf '{"posts":[' && repeat 1000000 '{"text":"b"},' && printf '{}]}')
refused "20,000 posts" thread --from csv < <(echo author,text && repeat 1000000 ann,hello)
refused "20,000 posts" thread --from mbox < <(repeat 180000 $'From a Sat Mar  9 14:05:00 2024\nFrom: a\nIn-Reply-To: <1@x>\n\nhello\n')
refused "$units" graph --from slack < <(echo '[' && seq -f '{"type":"message","user":"a","text":"b","ts":"%.0f.0"},' 1000000)
refused "2,000,000 tokens" syntax /dev/null --grammar < <(echo "S -> 'a'" && repeat 1000000 "S -> S")
refused "512 MiB for a model" info < <(printf '\x89RHETOR\n\1\0\0\0\xff\xff\xff\x7f\0\0\0\0')
echo "limits: $passed passed, 0 failed"
