"""Mutation testing: does some test fail when a rule or a verdict is changed a little?

`code` changes one comparison, operator or number in a function, and `thresholds` moves one number of a rule table.
`survey` notes which tests reach each line and rule, and `running` tries each mutant against those in a forked
process. `harmless/` lists the mutants that need no test, with the reasons. No source file is changed.
It needs `fork`, so it does not run on Windows.
"""
