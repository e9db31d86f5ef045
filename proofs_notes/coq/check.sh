#!/bin/sh
# Check a folder from `upe prove -o`, even if its author may have cheated:   sh check.sh FOLDER
#
# Trusted are this script, the Problem.v beside it, the folder's Claim.v, and the installation of Coq.
# If the exit status is 0, then `claim` in Claim.v is a theorem, with at most the four axioms named below.
set -eu
export LC_ALL=C
unset CDPATH COQPATH ROCQPATH
refuse() { echo "REFUSED: $*"; exit 1; }

if command -v coqc >/dev/null; then
    compile=coqc order=coqdep recheck=coqchk
elif command -v rocq >/dev/null; then
    compile="rocq compile" order="rocq dep" recheck="rocq check"
else
    echo "neither coqc nor rocq is installed" >&2; exit 2
fi
[ $# = 1 ] && [ -f "$1/Claim.v" ] || { echo "usage: sh check.sh FOLDER, where FOLDER has a Claim.v" >&2; exit 2; }
here=$(cd "$(dirname "$0")" && pwd) folder=$(cd -- "$1" && pwd) work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 3' HUP INT TERM

# 1. Take only the sources. Makefiles, flags, compiled files, plug-ins and subfolders are left behind.
cd "$work"
cp "$folder"/*.v .
cmp -s Problem.v "$here/Problem.v" || refuse "Problem.v is not the one beside this script"
claim=$(grep '^Definition claim ' Claim.v) || refuse "Claim.v does not define claim"

# 2. Screen the untrusted sources before any of them runs. Without a string, a source cannot name a plug-in to
# load or a file to overwrite. Without a module, it cannot hide an axiom from the list of step 4.
# The last two words are those that switch off the checks of guards, positivity and universes.
for file in *.v; do
    case $file in *[!A-Za-z0-9_.]*) refuse "a file has an unusual name" ;; Problem.v | Claim.v) continue ;; esac
    for word in '"' Module Checking bypass_check; do
        if grep -q "$word" "$file"; then refuse "$file contains $word"; fi
    done
done

# 3. Compile with our own flags. A source can print anything, so what is printed is not shown.
files=$($order -sort -R . Upe *.v 2>/dev/null) || refuse "the files cannot be put in order"
for file in $files; do
    $compile -q -native-compiler no -R . Upe "$file" >/dev/null 2>&1 || refuse "$file does not compile"
done

# 4. Check every proof again, the standard library's too, with a program that runs no tactic and no plug-in.
# Every line of its list of assumptions must be one that we expect.
$recheck -silent -o -bytecode-compiler yes -R . Upe Upe.Claim >summary 2>&1 || refuse "$recheck fails"
grep -q '^\* Axioms:' summary || refuse "$recheck does not list the axioms"
if grep -v -x -E \
    -e ' *|=*|CONTEXT SUMMARY|\* Axioms: *|\* [^:]*: <none> *' \
    -e '\* Theory: (Set is predicative|Rewrite rules are not allowed) *' \
    -e ' *(Coq|Stdlib)\.Logic\.Classical_Prop\.classic' \
    -e ' *(Coq|Stdlib)\.Logic\.FunctionalExtensionality\.functional_extensionality_dep' \
    -e ' *(Coq|Stdlib)\.Reals\.ClassicalDedekindReals\.(sig_forall_dec|sig_not_dec)' summary
then
    refuse "the proof assumes what is listed above"
fi
echo "CHECKED: $claim"
