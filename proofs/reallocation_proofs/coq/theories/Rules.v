(** * The search ends

    Some rule applies unless the search is over or stuck, the steps are few, and a search that is
    over has made a plan: the measure and Lemma 6 of docs/why-it-works.md. *)

From Coq Require Import ZArith List Lia Permutation.
From Reallocation Require Import Statements Counting Moves.
From Reallocation Require Export Lists Invariant Stuck.
Import ListNotations.
Open Scope Z_scope.

Section Rules.
Variable N : network.

(** ** The rules leave out no other case *)

(** The backward scan of case (III) finds an edge, or passes them all. *)
Lemma backward_scan s edges :
  (forall e, In e edges -> finished_and_full N s (source N e)) \/
  exists front e back, edges = front ++ e :: back /\ ~ finished_and_full N s (source N e) /\
    forall later, In later back -> finished_and_full N s (source N later).
Proof.
  induction edges as [| first rest [Hall | (front & e & back & -> & Hfound)]]; [now left | |].
  - destruct (finished_and_full_or_not N s (source N first)).
    + left. intros e [<- | He]; auto.
    + right. now exists [], first, rest.
  - right. now exists (first :: front), e, back.
Qed.

(** Ask the paper's questions in turn: is there a pointer, is its vertex finished, is P empty,
    is there a free place, does the backward scan find an edge? *)
Lemma some_rule_applies s : is_final s \/ is_stuck N s \/ exists r s', applies N s r s'.
Proof.
  destruct (pointer s) as [w |] eqn:Hpointer.
  2: { destruct (unscanned s) as [| e rest] eqn:Hunscanned; [now left |].
       right; right. do 2 eexists. apply (start_search N s (source N e) Hpointer).
       intros Hfinished. apply (Hfinished e); [rewrite Hunscanned; now left | reflexivity]. }
  right. destruct (finished_or_not N s w) as [Hfinished | (e & He & <-)]; [| eauto using case_I].
  destruct (list_eq_dec Z.eq_dec (path s) []) as [Hempty | Hsome]; [eauto using case_IV |].
  destruct (Z_ge_dec (free_space N (place s) w) 1) as [Hroom | Hfull].
  { destruct (exists_last Hsome) as (front & e & Hpath). eauto using case_II. }
  assert (Hw : finished_and_full N s w) by now split.
  destruct (backward_scan s (path s)) as [Hall | (front & e & back & Hpath & Hopen & Hback)].
  - left. split; [exact Hsome |]. intros v [Hv | (e & He & <-)]; [congruence | auto].
  - eauto using case_III.
Qed.

(** From here on, every lemma takes both of these, used or not, so that all are applied alike. *)
Hypothesis Hinstance : is_instance N.
Hypothesis Hvacancy : vacancy_rule N.
Set Default Proof Using "Hinstance Hvacancy".

(** ** The measure *)

(** Write each total of a run that has taken one more step as the old total and the new part. *)
Ltac count_last_step :=
  rewrite ?unrotated_snoc; unfold scans, moves_made, rotations in *;
  rewrite !flat_map_app, !len_app.

Lemma edges_accounted_for steps s :
  reached N steps s ->
  len (scans steps) + len (unscanned s) = moving_count N /\
  len (moves_made N steps) + len (path s) = len (scans steps) /\
  len (rotations steps) + unrotated steps <= len (scans steps).
Proof.
  intros Hreached. split.
  { rewrite <- len_app. unfold moving_count, len.
    now rewrite (scanned_or_unscanned N Hinstance Hvacancy steps s). }
  induction Hreached as [| steps s r s' Hreached IH Hstep]; [easy |].
  pose proof (unrotated_bounds N Hinstance Hvacancy steps s Hreached) as [Hnonneg _].
  count_last_step.
  destruct Hstep as [| | ? ? ? _ _ _ Hpath | ? ? ? ? _ _ Hpath _ _ | ? _ _ Hpath];
    rewrite ?Hpath in IH; cbn [flat_map path unrotated_after];
    autorewrite with len in *; lia.
Qed.

(** Each edge has three coins. It pays one when it is scanned, one if it is rotated, and one
    when it is moved. *)
Lemma at_most_3m_steps steps s :
  reached N steps s ->
  len (scans steps) + len (moves_made N steps) + len (rotations steps) <= 3 * moving_count N.
Proof.
  intros Hreached. pose proof (edges_accounted_for steps s Hreached).
  pose proof (len_nonneg (unscanned s)).
  pose proof (unrotated_bounds N Hinstance Hvacancy steps s Hreached). lia.
Qed.

(** Starting and ending searches takes at most two more steps for each edge, because every
    search begins with a scan. *)
Lemma steps_follow_work steps s :
  reached N steps s ->
  let work := 3 * len (scans steps) + len (moves_made N steps) + len (rotations steps) in
  match pointer s with
  | None => len steps <= work
  | Some w => len steps < work \/ (len steps <= work + 1 /\ ~ finished N s w)
  end.
Proof.
  induction 1 as [| steps s r s' _ IH Hstep]; [easy |]. cbv zeta in *. count_last_step.
  destruct Hstep
    as [v Hp Hopen | e Hp _ | w ? ? Hp Hw _ _ | w ? ? back Hp [Hw _] _ _ _ | w Hp Hw _];
    rewrite Hp in IH; cbn [flat_map pointer]; autorewrite with len.
  - right. split; [lia | exact Hopen].
  - left. lia.
  - destruct IH as [IH | []]; [left; lia | easy].
  - pose proof (len_nonneg back). destruct IH as [IH | []]; [left; lia | easy].
  - destruct IH as [IH | []]; [lia | easy].
Qed.

Lemma every_run_ends steps s : reached N steps s -> len steps <= 5 * moving_count N.
Proof.
  intros Hreached. pose proof (steps_follow_work steps s Hreached) as Hwork. cbv zeta in Hwork.
  pose proof (edges_accounted_for steps s Hreached).
  pose proof (unrotated_bounds N Hinstance Hvacancy steps s Hreached).
  destruct (pointer s) as [w |]; [destruct Hwork as [Hwork | [Hwork Hopen]] |];
    try (pose proof (len_nonneg (unscanned s)); lia).
  destruct (finished_or_not N s w) as [| (e & He & _)]; [easy |].
  destruct (unscanned s) as [| x rest]; [easy |].
  rewrite len_cons in *. pose proof (len_nonneg rest). lia.
Qed.

(** ** Lemma 6: a run that is not stuck moves every item *)

(** At the end no edge is unscanned and P is empty, so every item is at its target. *)
Lemma final_state_is_delivered steps s :
  reached N steps s -> is_final s ->
  all_delivered N (place s) /\ len (moves_made N steps) = moving_count N.
Proof.
  intros Hreached [Hpointer Hunscanned]. pose proof (edges_accounted_for steps s Hreached) as Hsum.
  destruct (invariant_holds N Hinstance Hvacancy steps s Hreached) as [_ _ _ Hrest _ _ Hempty].
  rewrite Hpointer in Hempty. rewrite Hunscanned, Hempty, len_nil in *.
  split; [| lia]. now intros e [[] | [[] | Harrived]]%Hrest.
Qed.

Lemma plan_is_complete steps s :
  reached N steps s -> is_final s -> within_limit N (moving_count N) ->
  is_plan N (moves_made N steps).
Proof.
  intros Hreached Hfinal Hlimit. unfold is_plan.
  destruct (moves_are_legal N Hinstance Hvacancy steps s Hreached) as [Hlegal ->].
  now destruct (final_state_is_delivered steps s Hreached Hfinal) as [Hdelivered ->].
Qed.

(** Apply rules for as long as one applies. The steps are bounded, so the run ends. *)
Lemma some_run_ends : exists steps s, reached N steps s /\ (is_final s \/ is_stuck N s).
Proof.
  enough (Hlong : forall k : nat, exists steps s,
    reached N steps s /\ (is_final s \/ is_stuck N s \/ len steps = Z.of_nat k)).
  { destruct (Hlong (Z.to_nat (5 * moving_count N + 1))) as (steps & s & Hreached & Hend).
    exists steps, s. pose proof (every_run_ends steps s Hreached). intuition lia. }
  induction k as [| k (steps & s & Hreached & [Hend | [Hend | Hlen]])]; eauto 6.
  - exists [], (initial N). auto using reached_initial.
  - destruct (some_rule_applies s) as [Hend | [Hend | (r & s' & Hstep)]]; eauto 6.
    exists (steps ++ [r]), s'. split; [now apply reached_next with s |].
    right; right. rewrite len_app, len_cons, len_nil. lia.
Qed.

End Rules.
