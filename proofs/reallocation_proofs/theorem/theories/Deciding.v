(** * Tests that imply the claims of Meaning.v

    Each runs the proved checker inside Coq. Nothing here is trusted: a fault in this file or in
    the checker can only make a proof fail. *)

From Coq Require Import Bool Lia.
From Reallocation Require Import CheckerCertificates ClusterTwins.
From Reallocation Require Import Meaning.

Fixpoint are_distinct (names : list string) : bool :=
  match names with
  | [] => true
  | first :: rest => negb (existsb (String.eqb first) rest) && are_distinct rest
  end.

Lemma are_distinct_sound names : are_distinct names = true -> NoDup names.
Proof.
  induction names as [| first rest IH]; cbn [are_distinct]; [constructor |].
  intros [Hnew%negb_true_iff%not_true_iff_false Hrest]%andb_prop. constructor; [| auto].
  intros Hin. apply Hnew, existsb_exists. exists first. now rewrite String.eqb_refl.
Qed.

Definition are_among (names known : list string) : bool :=
  forallb (fun name => existsb (String.eqb name) known) names.

Lemma are_among_sound names known : are_among names known = true -> incl names known.
Proof.
  unfold are_among. rewrite forallb_forall.
  intros Hall name (found & Hfound & ->%String.eqb_eq)%Hall%existsb_exists. exact Hfound.
Qed.

(** The checker's form of a plan: a row for each move, with the number of its round. *)
Fixpoint as_rows (number : Z) (rounds : list moves) : list (Z * Z * Z) :=
  match rounds with
  | [] => []
  | round :: later => map (fun '(e, there) => (number, e, there)) round ++ as_rows (number + 1) later
  end.

Definition same_rounds (some others : list moves) : {some = others} + {some <> others}.
Proof. do 2 apply list_eq_dec. decide equality; apply Z.eq_dec. Defined.

Definition with_max_moves (C : cluster) (most : Z) : cluster :=
  Build_cluster (vertex_count C) (source C) (target C) (capacity C) (needs C) (via C)
    (Some most) (parallel C).

Lemma plan_within C most rounds :
  is_plan C rounds -> count (concat rounds) <= most -> is_plan (with_max_moves C most) rounds.
Proof. intros [Hdelivers _] Hshort. split; [exact Hdelivers | exact Hshort]. Qed.

Section Tests.
Variable Q : question.

Let columns : Z := 1 + count (resources Q) + count (apart Q).

Definition well_posedb (C : cluster) : bool :=
  are_distinct (map warehouse_id (warehouses Q)) && are_distinct (map item_id (items Q)) &&
  forallb (fun amounts => Nat.eqb (length amounts) (length (resources Q)))
    (map room (warehouses Q) ++ map size (items Q)) &&
  are_among (concat (apart Q)) (map item_id (items Q)) &&
  are_among (flat_map parks_in (items Q)) ("*" :: map warehouse_id (warehouses Q)) &&
  well_formedb C columns.

Lemma well_posed_sound :
  well_posedb (cluster_of Q) = true -> is_well_posed Q /\ well_formedb (cluster_of Q) columns = true.
Proof.
  intros [[[Hrest Hapart]%andb_prop Hparking]%andb_prop Hformed]%andb_prop.
  apply andb_prop in Hrest as [[Hwarehouses Hitems]%andb_prop Hlengths].
  split; [| exact Hformed]. do 2 (split; [now apply are_distinct_sound |]). split.
  - rewrite forallb_forall in Hlengths. apply Forall_forall.
    intros amounts Hlength%Hlengths. now apply Nat.eqb_eq.
  - do 2 (split; [now apply are_among_sound |]). exact (proj1 (well_formed_twin _ _ Hformed)).
Qed.

Lemma certificate_sound C reason :
  well_formedb C columns = true -> is_certificateb C columns reason = true ->
  forall rounds, ~ is_plan C rounds.
Proof.
  intros Hformed Htrue%(is_certificate_twin C columns Hformed).
  destruct (well_formed_twin C columns Hformed) as [Hcluster _].
  now apply (checker_accepts_only_true_certificates C reason Hcluster).
Qed.

Definition test_plan (plan : named_plan) : bool :=
  let C := cluster_of Q in
  let rounds := numbered Q plan in
  let rows := as_rows 0 rounds in
  if same_rounds (as_rounds rows) rounds then well_posedb C && is_planb C columns rows else false.

Theorem by_plan plan : test_plan plan = true -> this_is_a_plan Q plan.
Proof.
  unfold test_plan. destruct same_rounds as [Hsame |]; [| discriminate].
  intros [[Hposed Hformed]%well_posed_sound Hplan]%andb_prop. split; [exact Hposed |].
  rewrite <- Hsame. now apply (is_plan_twin _ _ Hformed).
Qed.

Definition test_shortest (plan : named_plan) (reason : certificate) : bool :=
  let shorter := with_max_moves (cluster_of Q) (count (concat (numbered Q plan)) - 1) in
  test_plan plan && well_formedb shorter columns && is_certificateb shorter columns reason.

(** A shorter plan would be a plan of the cluster with one move fewer, and that has none. *)
Theorem by_shortest plan reason :
  test_shortest plan reason = true -> this_is_a_plan_and_none_is_shorter Q plan.
Proof.
  intros [[Hplan%by_plan Hformed]%andb_prop Hreason]%andb_prop. split; [exact Hplan |].
  intros other Hother. apply Z.nlt_ge. intros Hshorter.
  apply (certificate_sound _ _ Hformed Hreason other), plan_within; [exact Hother | lia].
Qed.

Definition test_certificate (reason : certificate) : bool :=
  let C := cluster_of Q in well_posedb C && is_certificateb C columns reason.

Theorem by_certificate reason : test_certificate reason = true -> no_plan_exists Q.
Proof.
  intros [[Hposed Hformed]%well_posed_sound Hreason]%andb_prop.
  exact (conj Hposed (certificate_sound _ _ Hformed Hreason)).
Qed.

End Tests.
