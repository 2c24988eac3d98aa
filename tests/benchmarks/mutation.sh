#!/bin/sh
# Mutation testing of gsemo_reference. mutmut wants the package at the top, so it gets a copy.
set -eu
rm -rf build/mutation
mkdir -p build/mutation/tests
cp -r reference/gsemo_reference build/mutation
cp conftest.py tests/reference/*.py build/mutation/tests
cd build/mutation
printf '[mutmut]\nsource_paths = gsemo_reference\npytest_add_cli_args_test_selection = tests\n' >setup.cfg
mutmut run >run.log
mutmut results --all true | awk -F': ' '{ count[$2]++ } END { for (k in count) print k, count[k] }'
for mutant in $(mutmut results | awk -F': ' '$2 != "timeout" { print $1 }'); do
  mutmut show "$mutant" | grep '^[-+#] '
done
