# Exits 0 only if the statement in Audit.v is proved with no axiom, and coqchk agrees.

TRUSTED = Python ClusterStatements Meaning Question Answer Audit
COQC = coqc -q -noglob -Q . Reallocation
# coqchk checks all but Coq's own library. It would take the two sealed modules for axioms.
ITS_OWN = ZArith.ZArith Strings.String Sorting.Permutation micromega.Lia micromega.ZifyBool
COQCHK = coqchk -silent -o -bytecode-compiler yes -Q . Reallocation $(ITS_OWN:%=-admit Coq.%) \
  -norec Coq.ssr.ssrunder -norec Coq.Arith.PeanoNat
HARMLESS = [ =]*|CONTEXT SUMMARY|[*] .*: <none>|[*] Theory: (Set is predicative|Rewrite rules are not allowed)

all: Audit.vo
	$(COQCHK) Reallocation.Audit > coqchk.log 2>&1 || { cat coqchk.log; false; }
	@cat coqchk.log
	@grep -qxF '* Axioms: <none>' coqchk.log && ! grep -qvxE '$(HARMLESS)' coqchk.log
	@echo "Proved: $$(grep -o 'Meaning[.][a-z_]*' Audit.v)"

# Coq lets a proof write files, so each is compiled in a new folder.
%.vo: %.v
	@echo coqc $<
	@apart=$$(mktemp -d) && trap 'rm -rf "$$apart"' EXIT && cp $(filter-out always,$^) "$$apart" && \
	(cd "$$apart" && $(COQC) $<) && { cmp -s "$$apart/$@" $@ || mv "$$apart/$@" $@; }

# What you read is compiled at every run, so that no older or forged .vo can stand in for it.
$(TRUSTED:=.vo): always

.PHONY: all always

