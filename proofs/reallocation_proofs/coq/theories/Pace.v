(** * At any pace, a plan never gets stuck and never overflows

    A load grows only when a move starts, and clause 3 has then checked it. So nothing overflows.

    With nothing in flight, the first move that is still to do may start. If it has never been
    tried, clause 2 has kept all later moves out of its destination. So that holds only items that
    the plan has there at this step, and the move fits. If it has failed, later moves may have
    arrived. But each was admitted with this one counted: a move that was tried keeps its room. *)

From Coq Require Import ZArith List Bool Lia ZifyBool.
From Reallocation Require Import Python ClusterStatements ClusterLoads ClusterRounds.
From Reallocation Require Import PaceStatements PacePlans.
Import ListNotations.
Open Scope Z_scope.

Definition flies (s : stage) : bool := match s with InFlight => true | _ => false end.
Definition is_open (s : stage) : bool := match s with Finished => false | _ => true end.

(** Split on whether a step is the one whose stage has just changed. *)
Ltac by_step :=
  cbn [stages with_stage] in *;
  repeat match goal with
  | |- context [(?a =? ?b)%nat] => destruct (Nat.eqb_spec a b); subst
  | _ : context [(?a =? ?b)%nat] |- _ => destruct (Nat.eqb_spec a b); subst
  end.

Section Pace.
Variables (C : cluster) (plan : moves).
Hypothesis valid : is_cluster C.
Hypothesis serial :
  forall step, (step < length plan)%nat -> may_run C (planned C plan step) [move_at plan step].

Notation item := (item plan).
Notation destination := (destination plan).
Notation reached := (reachable C plan (may_start C plan)).

Lemma planned_move step : (step < length plan)%nat ->
  can_move C (planned C plan step) (item step) (destination step).
Proof.
  intros [safe _]%serial. rewrite (surjective_pairing (move_at _ _)) in safe.
  now apply safe_first in safe.
Qed.

Lemma need_of_step r step : (step < length plan)%nat -> 0 <= need C r (item step).
Proof. intros [? _]%planned_move. now apply need_nonneg. Qed.

(** ** Where the items are *)

Lemma begun_is_step now : reached now ->
  forall step, stages now step <> Waiting -> (step < length plan)%nat.
Proof.
  induction 1 as [| ? ? ? IH ?%in_steps | ? ? ? IH | ? ? ? IH]; intros other begun; [easy | ..];
    by_step; auto; apply IH; congruence.
Qed.

Lemma begun_was_ready now : reached now ->
  forall step, stages now step <> Waiting -> item_is_ready plan now step.
Proof.
  induction 1 as [| now step _ IH _ ? [ready _] | now step _ IH | now step _ IH];
    intros other begun earlier before same; [easy | specialize (ready earlier) | ..];
    pose proof (fun has_begun => IH other has_begun earlier before same);
    by_step; destruct (stages now step); intuition (congruence || lia).
Qed.

(** An item whose moves before a step have finished is where the plan has it then, unless it has
    gone ahead. *)
Lemma planned_or_ahead now : reached now -> forall step e, (step <= length plan)%nat ->
  (forall earlier, (earlier < step)%nat -> item earlier = e -> stages now earlier = Finished) ->
  place now e = planned C plan step e \/
  exists later, (step <= later)%nat /\ stages now later = Finished /\
                item later = e /\ destination later = place now e.
Proof.
  induction 1 as [| now last _ IH | now last run IH flying | now last _ IH];
    intros step e inside finished.
  1: left; symmetry; apply planned_before_first; [easy |]; now intros other ? ?%finished.
  2: destruct (Z.eq_dec (item last) e) as [<- | differs].
  2: { cbn [place with_stage]. rewrite move_same. destruct (Nat.le_gt_cases step last).
       - right. exists last. now by_step.
       - left. symmetry. apply planned_after_last; [lia |]. intros other [? before] same.
         specialize (finished other before same). by_step; [lia |].
         rewrite (begun_was_ready now run other) in flying; congruence. }
  all: cbn [place with_stage]; rewrite ?move_other by auto.
  all: destruct (IH step e inside) as [| (later & ? & ? & ?)];
    [ intros earlier before same; specialize (finished earlier before same); by_step; congruence
    | now left | right; exists later; by_step; intuition congruence ].
Qed.

(** ** Loads *)

(** What v would hold if the chosen moves arrived, and nothing left. *)
Definition with_arrivals (at_ : placement) (chosen : nat -> bool) (r v : Z) : Z :=
  load C (held C at_ v) r +
  total (fun step => if chosen step && (destination step =? v) then need C r (item step) else 0)
    (steps plan).

Lemma peak_load_eq now r v :
  peak_load C plan now r v = with_arrivals (place now) (fun step => flies (stages now step)) r v.
Proof.
  unfold peak_load, with_arrivals, in_flight. rewrite load_app, load_arriving. f_equal.
  induction (steps plan) as [| step rest IH]; [easy |]. cbn [filter]. rewrite total_cons, <- IH.
  destruct (stages now step); try easy. cbn [map]. rewrite total_cons.
  unfold PaceStatements.item, PaceStatements.destination. now destruct (move_at plan step).
Qed.

Lemma fewer_arrivals at_ chosen fewer r v :
  (forall step, destination step = v -> fewer step = true -> chosen step = true) ->
  with_arrivals at_ fewer r v <= with_arrivals at_ chosen r v.
Proof.
  intros subset. apply Z.add_le_mono_l, total_le. intros step ?%in_steps%(need_of_step r).
  specialize (subset step). destruct (fewer step), (chosen step), (Z.eqb_spec (destination step) v);
    cbn; lia.
Qed.

Lemma one_more_arrival at_ chosen more step r v :
  (step < length plan)%nat -> chosen step = false -> more step = true ->
  (forall other, other <> step -> more other = chosen other) ->
  with_arrivals at_ more r v =
  with_arrivals at_ chosen r v + (if destination step =? v then need C r (item step) else 0).
Proof.
  intros ?%in_steps absent present same. unfold with_arrivals. rewrite <- Z.add_assoc. f_equal.
  rewrite (total_update
    (fun step => if chosen step && (destination step =? v) then need C r (item step) else 0)
    _ _ step);
    [rewrite absent, present; cbn; lia | apply seq_NoDup | easy | intros; now rewrite same].
Qed.

(** An arrival was counted already, and a departure only makes room. *)
Lemma finishing_adds_nothing at_ chosen rest step r v :
  (step < length plan)%nat -> rest step = false -> chosen step = true ->
  (forall other, other <> step -> chosen other = rest other) ->
  with_arrivals (move at_ (item step) (destination step)) rest r v <= with_arrivals at_ chosen r v.
Proof.
  intros inside ? ? ?. rewrite (one_more_arrival at_ rest chosen step) by easy.
  unfold with_arrivals. rewrite load_after_move by now apply planned_move.
  pose proof (need_of_step r step inside). destruct (at_ (item step) =? v); lia.
Qed.

Lemma peak_load_start now step r v :
  (step < length plan)%nat -> stages now step = Waiting ->
  peak_load C plan (with_stage plan now step InFlight) r v =
  peak_load C plan now r v + (if destination step =? v then need C r (item step) else 0).
Proof.
  intros inside waiting. rewrite !peak_load_eq.
  apply one_more_arrival; [easy | now rewrite waiting | intros; now by_step ..].
Qed.

(** Clause 3, for the resources of each move that is then in flight. *)
Lemma start_has_room now step other r amount :
  (step < length plan)%nat -> stages now step = Waiting -> fits_in C plan now step ->
  (other < length plan)%nat -> other = step \/ stages now other = InFlight ->
  In (r, amount) (needs_of C (item other)) ->
  peak_load C plan (with_stage plan now step InFlight) r (destination other) <=
  capacity_of C r (destination other).
Proof.
  intros inside waiting [[_ safe] _] ?%in_steps runs needed.
  destruct (safe (item other) (destination other)) as (_ & _ & room).
  - unfold PaceStatements.item, PaceStatements.destination. rewrite <- surjective_pairing.
    destruct runs as [-> | flying]; [now left | right]. apply in_map, filter_In. now rewrite flying.
  - apply room in needed. rewrite peak_load_start by easy. unfold peak_load.
    rewrite (surjective_pairing (move_at plan step)), load_app, load_arriving, total_cons in needed.
    rewrite load_app, load_arriving. fold (item step) (destination step) in needed. lia.
Qed.

Lemma never_overflows now r v : reached now ->
  peak_load C plan now r v <= Z.max (capacity_of C r v) (peak_load C plan (at_first C) r v).
Proof.
  induction 1 as [| now step _ IH inside%in_steps waiting (_ & _ & fits)
                  | now step run IH flying | now step _ IH flying]; [lia | ..].
  - pose proof (peak_load_start now step r v inside waiting) as grows.
    destruct (Z.eqb_spec (destination step) v) as [<- |]; [| lia].
    destruct (need_zero_or_listed C r (item step)) as [| [amount needed]]; [lia |].
    apply (start_has_room now step) in needed; auto. lia.
  - rewrite <- IH, !peak_load_eq.
    apply finishing_adds_nothing; [| now by_step | now rewrite flying | intros; now by_step].
    apply (begun_is_step now run). congruence.
  - rewrite <- IH, !peak_load_eq. apply fewer_arrivals. intros other _. now by_step.
Qed.

(** ** A move that was tried keeps its room *)

Record keeps_room (now : state) (tried : nat -> bool) : Prop := {
  begun_is_tried : forall step, stages now step <> Waiting -> tried step = true;
  tried_in_order : forall step earlier, tried step = true -> (earlier < step)%nat ->
    destination earlier = destination step -> tried earlier = true;
  tried_fits : forall step r amount, tried step = true -> stages now step <> Finished ->
    In (r, amount) (needs_of C (item step)) ->
    with_arrivals (place now) (fun other => tried other && is_open (stages now other))
      r (destination step) <= capacity_of C r (destination step)
}.

(** A second try and a failure change nothing that [keeps_room] counts. *)
Lemma keeps_room_again now tried step new :
  keeps_room now tried -> tried step = true -> stages now step <> Finished -> new <> Finished ->
  keeps_room (with_stage plan now step new) tried.
Proof.
  intros [begun ordered fits] ? open ?. split; [intro; by_step; auto | easy |].
  intros other r amount ? ? needed. rewrite <- (fits other r amount) by now by_step.
  replace (place (with_stage plan now step new)) with (place now) by now destruct new.
  apply fewer_arrivals. intros any _. cbn. destruct (Nat.eqb_spec any step) as [-> |]; [| easy].
  destruct (stages now step); cbn; easy || lia.
Qed.

(** At a first try, all that was tried at its destination is in flight or has finished. *)
Lemma keeps_room_first now tried step :
  reached now -> keeps_room now tried -> tried step = false ->
  (step < length plan)%nat -> stages now step = Waiting -> may_start C plan now step ->
  keeps_room (with_stage plan now step InFlight) (fun other => (other =? step)%nat || tried other).
Proof.
  intros run [begun ordered fits] fresh inside waiting (_ & in_line & safe).
  assert (forall other, destination other = destination step -> tried other = true ->
            stages now other <> Finished -> stages now other = InFlight) as flying.
  { intros other same was_tried ?. destruct (Nat.lt_total other step) as [before | [|]].
    - specialize (in_line other before same). now destruct (stages now other).
    - congruence.
    - now rewrite (ordered other step) in fresh. }
  split.
  - intro other. by_step; cbn; auto.
  - intros other earlier. specialize (in_line earlier). by_step; cbn; intros; eauto.
  - intros other r amount was_tried open needed.
    destruct (Z.eq_dec (destination other) (destination step)) as [same | elsewhere].
    + assert (other = step \/ stages now other = InFlight) as runs by (by_step; auto).
      rewrite <- (start_has_room now step other r amount), peak_load_eq; try easy.
      * apply fewer_arrivals. intros any there. rewrite same in there. cbn.
        destruct (any =? step)%nat; [easy |]. intros [? ?]%andb_prop.
        rewrite flying; try easy. now destruct (stages now any).
      * destruct runs as [-> |]; [easy |]. apply (begun_is_step now run). congruence.
    + rewrite <- (fits other r amount) by now by_step.
      apply fewer_arrivals. intros any ?. by_step; cbn; congruence.
Qed.

Lemma room_is_kept now : reached now -> exists tried, keeps_room now tried.
Proof.
  induction 1 as [| now step run [tried kept] ?%in_steps waiting allowed
                  | now step run [tried kept] flying | now step _ [tried kept] flying].
  - now exists (fun _ => false).
  - destruct (tried step) eqn:was_tried; [| eauto using keeps_room_first].
    exists tried. apply keeps_room_again; congruence.
  - exists tried. destruct kept as [begun ordered fits].
    assert (stages now step <> Waiting) as has_begun by congruence.
    split; [intro; by_step; auto | easy |]. intros other r amount ? ? ?.
    rewrite <- (fits other r amount) by now by_step.
    apply finishing_adds_nothing; [now apply (begun_is_step now) | | | intros; now by_step].
    + cbn. now rewrite Nat.eqb_refl, andb_false_r.
    + now rewrite begun, flying.
  - exists tried. apply keeps_room_again; try congruence. apply kept. congruence.
Qed.

(** ** The first move that is still to do may start *)

Section First.
Variables (now : state) (step : nat).
Hypotheses (run : reached now) (inside : (step < length plan)%nat).
Hypothesis waiting : stages now step = Waiting.
Hypothesis first : forall earlier, (earlier < step)%nat -> stages now earlier = Finished.

Lemma first_is_in_place : place now (item step) = planned C plan step (item step).
Proof.
  destruct (planned_or_ahead now run step (item step)) as [| (later & ? & ? & ? & _)];
    [lia | auto | easy |].
  destruct (Nat.eq_dec step later); [congruence |].
  rewrite (begun_was_ready now run later) in waiting; congruence || lia.
Qed.

Lemma first_has_room :
  has_room C (held C (place now) (destination step) ++ [item step]) (item step) (destination step).
Proof.
  destruct (room_is_kept now run) as [tried [begun ordered fits]].
  destruct (tried step) eqn:was_tried.
  - intros r amount needed. rewrite <- (fits step r amount) by congruence.
    rewrite <- (fewer_arrivals _ _ (fun other => other =? step)%nat)
      by (intros other _ ->%Nat.eqb_eq; now rewrite was_tried, waiting).
    rewrite (one_more_arrival _ (fun _ => false) _ step) by (intros; now by_step).
    unfold with_arrivals. rewrite load_last, Z.eqb_refl, (total_constant 0) by easy. lia.
  - destruct (planned_move step inside) as (_ & _ & room). apply (has_room_less C _ _ _ _ room).
    intro r. rewrite !load_last, !load_held. apply Z.add_le_mono_r, total_le.
    intros e ?%in_edges%(need_nonneg C valid r).
    destruct (planned_or_ahead now run step e) as [-> | (later & ? & ? & _ & <-)];
      [lia | auto | lia |].
    destruct (Z.eqb_spec (destination later) (destination step)); [| now destruct (_ =? _)].
    destruct (Nat.eq_dec step later); [congruence |].
    rewrite (ordered later) in was_tried; [easy | apply begun; congruence | lia | easy].
Qed.

Lemma first_may_start : in_flight plan now = [] -> may_start C plan now step.
Proof.
  intros idle. split; [intro; auto |]. split; [intros earlier ->%first; easy |].
  unfold fits_in. rewrite idle. generalize (serial step inside).
  rewrite (surjective_pairing (move_at plan step)). intro alone.
  exact (alone_elsewhere C valid _ _ _ _ alone first_is_in_place first_has_room).
Qed.

End First.

Lemma finished_or_can_go_on now step : reached now -> (step <= length plan)%nat ->
  (forall earlier, (earlier < step)%nat -> stages now earlier = Finished) \/
  can_go_on plan (may_start C plan) now.
Proof.
  intros run. induction step as [| step IH]; intros inside; [left; lia |].
  destruct IH as [first |]; [lia | | now right]. destruct (stages now step) eqn:stage.
  - right. destruct (in_flight plan now) as [| one rest] eqn:flying.
    + exists step. rewrite in_steps. auto 6 using first_may_start.
    + assert (In one (in_flight plan now)) as (other & _ & [? ?]%filter_In)%in_map_iff
        by (rewrite flying; now left).
      exists other. destruct (stages now other); easy || auto.
  - right. exists step. rewrite in_steps. auto.
  - left. intros earlier ?. destruct (Nat.eq_dec earlier step) as [-> |]; [easy | apply first; lia].
Qed.

Lemma finished_as_planned now e : reached now ->
  (forall step, (step < length plan)%nat -> stages now step = Finished) ->
  place now e = after (cell (source C)) plan e.
Proof.
  intros run finished.
  destruct (planned_or_ahead now run (length plan) e) as [-> | (later & ? & ? & _)]; auto.
  - unfold planned. now rewrite firstn_all.
  - enough (later < length plan)%nat by lia. apply (begun_is_step now run). congruence.
Qed.

End Pace.

Theorem any_pace_delivers : any_pace_delivers_statement.
Proof.
  intros C rounds now valid [holds _] plan run.
  pose proof (fun step => plan_is_serial C valid rounds _ step holds) as serial.
  pose proof (fun r v => never_overflows C plan valid serial now r v run) as bounded.
  split; [| split; [| exact bounded]].
  - destruct (finished_or_can_go_on C plan valid serial now _ run (le_n _)) as [finished |];
      [left | now right].
    split; [intros step ?%in_steps; auto |]. intros e edge.
    rewrite (finished_as_planned C plan) by easy. now apply plan_ends_at_targets.
  - intros legal r v resource vertex. generalize (bounded r v) (legal r v resource vertex). lia.
Qed.
