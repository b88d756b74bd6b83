(** * A plan, one move at a time

    Each move of a safe round could also run alone, after the moves that stand before it. So a plan
    in rounds is a serial plan too, and [planned] is where that has the items before each step. *)

From Coq Require Import ZArith List Bool Lia.
From Reallocation Require Import Python ClusterStatements ClusterLoads ClusterRounds PaceStatements.
Import ListNotations.
Open Scope Z_scope.

Lemma after_app front back : forall place,
  after place (front ++ back) = after (after place front) back.
Proof. induction front as [| [] rest IH]; cbn; auto. Qed.

Lemma after_other made e : forall place, ~ In e (map fst made) -> after place made e = place e.
Proof.
  induction made as [| [first there] rest IH]; cbn; [easy |]. intros place absent.
  rewrite IH, move_other; intuition.
Qed.

Lemma firstn_next {A} (filler : A) l : forall n, (n < length l)%nat ->
  firstn (S n) l = firstn n l ++ [nth n l filler].
Proof.
  induction l as [| x l IH]; intros [| n] inside; cbn [length] in inside; try easy.
  rewrite !firstn_cons, IH by lia. reflexivity.
Qed.

Lemma in_steps plan step : In step (steps plan) <-> (step < length plan)%nat.
Proof. unfold steps. rewrite in_seq. lia. Qed.

Section Plans.
Variable C : cluster.
Hypothesis valid : is_cluster C.

Lemma may_run_alone place e there :
  can_move C place e there -> within_parallel C place [(e, there)] -> may_run C place [(e, there)].
Proof.
  intros (edge & allowed & room) quiet.
  apply (may_run_longer C place []); [now apply may_run_nothing |].
  unfold may_join, arriving. cbn [map filter]. rewrite app_nil_r. tauto.
Qed.

(** Whether one move may run depends only on where its item is, and on the room for it. *)
Lemma alone_elsewhere place other e there :
  may_run C place [(e, there)] -> other e = place e ->
  has_room C (held C other there ++ [e]) e there -> may_run C other [(e, there)].
Proof.
  intros [[_ safe] quiet] same room. destruct (safe e there) as (edge & allowed & _); [now left |].
  apply may_run_alone; [unfold can_move; now rewrite same |]. intros kind subject.
  specialize (quiet kind subject). unfold traffic in *. rewrite total_cons in *. now rewrite same.
Qed.

Lemma legal_nth order : forall place n, legal C place order -> (n < length order)%nat ->
  can_move C (after place (firstn n order)) (item order n) (destination order n).
Proof.
  induction order as [| [e there] rest IH]; [easy |]. intros place [| n] [first later] inside.
  - exact first.
  - apply (IH _ n later). cbn in inside. lia.
Qed.

Lemma round_is_serial place round n :
  may_run C place round -> (n < length round)%nat ->
  may_run C (after place (firstn n round)) [move_at round n].
Proof.
  intros [safe quiet] inside.
  pose proof (legal_nth _ _ n (safe_is_legal C valid _ _ safe) inside) as can.
  destruct (nth_split round (0, 0) inside) as (front & back & split & <-).
  unfold item, destination, move_at in *. destruct (nth (length front) round (0, 0)) as [e there].
  subst round. rewrite firstn_app, firstn_all, Nat.sub_diag, app_nil_r in *.
  apply may_run_alone; [exact can |]. intros kind subject.
  apply (at_most_le _ _ _ (quiet kind subject)). destruct safe as [distinct _].
  rewrite map_app in distinct. apply NoDup_remove_2 in distinct. rewrite in_app_iff in distinct.
  unfold traffic. rewrite total_app, !total_cons, total_nil, after_other by tauto.
  set (counts := fun '(e, there) => Z.b2z (counts_on C kind subject e (place e) there)).
  assert (forall l, 0 <= total counts l) as above.
  { intro. apply total_nonneg. intros [] _. cbn. now destruct counts_on. }
  generalize (above front) (above back). lia.
Qed.

Lemma plan_is_serial rounds : forall place n,
  delivers C place rounds -> (n < length (concat rounds))%nat ->
  may_run C (after place (firstn n (concat rounds))) [move_at (concat rounds) n].
Proof.
  induction rounds as [| round later IH]; [easy |]. intros place n [first rest].
  cbn [concat]. unfold move_at. rewrite app_length, firstn_app, after_app. intro inside.
  destruct (Nat.lt_ge_cases n (length round)).
  - rewrite app_nth1 by easy. replace (n - length round)%nat with 0%nat by lia.
    now apply (round_is_serial place round).
  - rewrite app_nth2, (firstn_all2 round) by easy. apply IH; [easy | lia].
Qed.

Lemma plan_ends_at_targets rounds e : is_edge C e -> forall place,
  delivers C place rounds -> after place (concat rounds) e = (target C).[e].
Proof.
  induction rounds as [| round later IH]; cbn; [auto |]. intros ? place [_ ?].
  rewrite after_app. auto.
Qed.

End Plans.

Definition planned (C : cluster) (plan : moves) (step : nat) : placement :=
  after (cell (source C)) (firstn step plan).

(** An item is where its last move took it. *)
Lemma planned_after_last C plan last step :
  (last < step <= length plan)%nat ->
  (forall other, (last < other < step)%nat -> item plan other <> item plan last) ->
  planned C plan step (item plan last) = destination plan last.
Proof.
  induction step as [| step IH]; [lia |]. intros between no_other. unfold planned.
  rewrite (firstn_next (0, 0)), (surjective_pairing (nth step plan _)), after_last by lia.
  destruct (Nat.eq_dec last step) as [-> |]; [apply move_same |].
  rewrite move_other by (apply not_eq_sym, no_other; lia).
  apply IH; [lia |]. intros. apply no_other. lia.
Qed.

Lemma planned_before_first C plan e step :
  (step <= length plan)%nat -> (forall other, (other < step)%nat -> item plan other <> e) ->
  planned C plan step e = (source C).[e].
Proof.
  induction step as [| step IH]; [easy |]. intros inside no_other. unfold planned.
  rewrite (firstn_next (0, 0)), (surjective_pairing (nth step plan _)), after_last by lia.
  rewrite move_other by (apply not_eq_sym, no_other; lia). apply IH; [lia | auto].
Qed.
