(** * [run] is correct

    [run] links the edges, and then calls [step] until it is done or stuck. Each call is a tick
    (KernelCode.v), ticks follow the rules (KernelRules.v), and each tick costs a coin. *)

From Coq Require Import ZArith List Lia.
From Reallocation Require Import Python Hoare Statements Counting Kernel KernelCode.
From Reallocation Require Import KernelView KernelArrays KernelRules.
Import ListNotations.
Open Scope Z_scope.

Section Network.
Variable N : network.
Hypothesis precondition : kernel_precondition N.

(** The measure of Theorem 2, and one more coin for each root to come. *)
Definition measure (c : view) : Z :=
  3 * len (to_scan c) + 2 * len (walked c) - turned c + (vertex_count N - root c).

Definition is_running (c : view) (k : object) : Prop :=
  represents N c k /\ follows N c /\ swept N c /\ is_sane N c.

Lemma measure_nonneg c k : is_running c k -> 0 <= measure c.
Proof.
  intros (Hk & _ & [Hroot] & _). pose proof (len_nonneg (to_scan c)).
  unfold measure, represents in *. lia.
Qed.

(** A scan turns three coins into two, a rotation two into one, and a Move takes what is left. *)
Lemma measure_falls c k case c' :
  is_running c k -> tick N c case c' -> case <= 4 -> measure c' < measure c.
Proof.
  intros (Hk & _ & _ & [_ _ Honce _]) Htick. unfold measure.
  assert (Hturned : 0 <= turned c <= len (walked c)) by (unfold represents in Hk; lia).
  revert Hturned.
  destruct Htick as [e _ He _ | front e _ _ -> | front e _ _ -> _ | _ _ -> | |];
    cbn [to_scan walked turned root]; rewrite ?len_last, ?len_remove, ?len_cons by easy;
    change (@len Z []) with 0; lia.
Qed.

Definition is_answer (k : object) (case : Z) : Prop :=
  case = 6 /\ is_plan N (direct_moves N (elements (order_ k))) \/ case = 5 /\ ~ feasible N.

(** The invariant of the [while] loop: [step] has just returned [case], and [coins] are enough. *)
Definition has_stepped (coins : Z) (k : object) (case : Z) : Prop :=
  0 <= coins /\
  (is_answer k case \/ case <= 4 /\ exists c, is_running c k /\ measure c < coins).

Lemma step_is_correct coins c k :
  is_running c k -> measure c <= coins ->
  ensures (step_ k) (fun '(k, case) => has_stepped coins k case).
Proof.
  (* Cases 1 to 4 keep the run going for a coin. Cases 5 and 6 end it with the right answer. *)
  intros Hrunning Hcoins. pose proof Hrunning as (Hk & Hfollows & Hswept & Hsane).
  apply (ensures_weaken _ _ _ (step_ticks N precondition c k Hsane Hk)).
  intros [k' case] (c' & Htick & Hk'). split; [apply measure_nonneg in Hrunning; lia |].
  destruct (Z_le_gt_dec case 4) as [Hgoing | Hended].
  - right. split; [easy |]. exists c'. pose proof (measure_falls _ _ _ _ Hrunning Htick Hgoing).
    split; [| lia]. split; eauto 6 using tick_follows, tick_swept, tick_sane.
  - left. pose proof Htick as Hcase. destruct Hcase as [| | | | | Hroot]; try lia.
    + right. split; [easy | now apply (stuck_is_infeasible N precondition c c)].
    + left. destruct (done_is_plan N precondition c) as (Hscanned & Hwalked & Hplan); auto.
      unfold represents, has_shape in Hk'. rewrite Hscanned, Hwalked in Hk'.
      change (len []) with 0 in Hk'. rewrite (holds_all _ (moved c)); [easy | apply Hk' | lia].
Qed.

Lemma run_answers fuel k :
  is_linking N 0 k -> 3 * edge_count N + vertex_count N + 1 <= Z.of_nat fuel ->
  ensures (run_ fuel k) (fun '(k, case) => is_answer k case).
Proof.
  (* The [for] loop, the first [step], and then the [while] loop, whose fuel covers the coins. *)
  intros Hk Hfuel. pose proof precondition as (Hn & Hm & _).
  unfold run_. replace (source_ k) with (table (edge_count N) (source N)) by (symmetry; apply Hk).
  apply ensures_require; [apply Z.leb_le; cbn [size Python.range table]; lia |].
  apply (ensures_for (is_linking N)); cbn [size cell Python.range table]; [lia | easy | |];
    clear k Hk.
  { intros e k next He Hk Hnext.
    eapply ensures_call; [apply (link_links N precondition); [lia | exact Hk] |].
    intros k' ?. apply Hnext. }
  rewrite Z.sub_0_r, Z.max_r by easy. intros k Hk%(linked_represents N precondition).
  eapply ensures_call; [apply (step_is_correct (Z.of_nat fuel - 1) (first_view N)) |].
  { split; auto using first_view_follows, first_view_swept, first_view_sane. }
  { unfold measure, represents in *. cbn [first_view to_scan walked turned moved root] in *.
    change (len []) with 0 in *. lia. }
  clear k Hk. intros k case Hk.
  apply (ensures_while (fun fuel '(k, case) => has_stepped (Z.of_nat fuel - 1) k case));
    [exact Hk | intros [] []; lia |].
  clear k case Hk. intros less [k case] next [_ Hk] Hnext. unfold NEXT_SEARCH_.
  apply ensures_if; intro; test.
  - destruct Hk as [[[] | []] | (_ & c & Hrunning & Hcoins)]; [lia.. |].
    eapply ensures_call; [apply (step_is_correct (Z.of_nat less - 1) c); [easy | lia] |].
    intros k' case'. apply (Hnext (k', case')).
  - apply ensures_return. destruct Hk as [| []]; [easy | lia].
Qed.

End Network.

Theorem run_is_correct : run_is_correct_statement new run_ order_ DONE_ STUCK_.
Proof.
  intros N fuel precondition Hfuel.
  destruct (new_is_linking N precondition) as (fresh & Hnew & Hfresh).
  destruct (run_answers N precondition fuel fresh Hfresh Hfuel) as ([ended result] & Hrun & ?).
  now exists fresh, ended, result.
Qed.
