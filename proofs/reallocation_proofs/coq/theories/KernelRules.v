(** * Ticks follow the paper's rules

    Each tick is a step of the rules, but for two differences. The kernel tries every vertex as a
    root, where the rules wait for an unfinished one. And it rotates P one edge at a time, where
    case (III) does it at once, so the rules wait until the last of those ticks. *)

From Coq Require Import ZArith List Lia.
From Reallocation Require Import Statements Counting Moves Rules Theorems KernelView.
Import ListNotations.
Open Scope Z_scope.

Section Network.
Variable N : network.
Hypothesis precondition : kernel_precondition N.

Let Hinstance : is_instance N := ltac:(apply precondition).
Let Hvacancy : vacancy_rule N := ltac:(apply precondition).

Ltac parts := cbn [placed to_scan walked turned moved root here place unscanned path pointer] in *.

(** The rules can make the Moves and the scans of [c], and then have this P and this pointer,
    with [k] edges of P not rotated. *)
Definition reachable (c : view) (P : list Z) (pt : option Z) (k : Z) : Prop :=
  exists steps, reached N steps (State (placed c) (to_scan c) P pt) /\
    moves_made N steps = direct_moves N (moved c) /\ unrotated steps = k.

Definition is_blocked (c : view) (v : Z) : Prop := is_finished N c v /\ ~ is_free N c v.

Inductive follows (c : view) : Prop :=
| between_searches : walked c = [] -> turned c = 0 -> reachable c [] None 0 -> follows c
| in_step : reachable c (walked c) (Some (here c)) (len (walked c) - turned c) -> follows c
| within_rotation w front back :
    (* The kernel has carried [back] to the front, and found only finished, full vertices. *)
    reachable c (front ++ back) (Some w) (len (walked c) - turned c + len back) ->
    walked c = back ++ front -> len back <= turned c -> walk N (here c) (walked c) (here c) ->
    is_blocked c w -> is_blocked c (here c) ->
    (forall e, In e back -> is_blocked c (source N e)) -> follows c.

Lemma reachable_invariant c P pt k :
  reachable c P pt k -> invariant N (State (placed c) (to_scan c) P pt).
Proof. intros (steps & Hreached & _). now apply (invariant_holds N Hinstance Hvacancy steps). Qed.

Lemma take_rule c P pt k r c' P' pt' k' :
  reachable c P pt k ->
  applies N (State (placed c) (to_scan c) P pt) r (State (placed c') (to_scan c') P' pt') ->
  moved c' = moved c ++ match r with Move e => [e] | _ => [] end ->
  k' = unrotated_after k r -> reachable c' P' pt' k'.
Proof.
  intros (steps & Hreached & Hmoves & <-) Hstep Hmoved ->. exists (steps ++ [r]).
  split; [econstructor; eassumption |]. split; [| apply unrotated_snoc].
  unfold moves_made, direct_moves in *. rewrite flat_map_app, Hmoved, map_app, Hmoves.
  now destruct r.
Qed.

Lemma no_loops : moving_edges N = range (edge_count N).
Proof.
  unfold moving_edges. assert (Hedges := fun e => proj1 (in_range (edge_count N) e)).
  induction (range (edge_count N)) as [| e rest IH]; [easy |]. cbn in *. rewrite IH by auto.
  destruct (Z.eqb_spec (source N e) (target N e)) as [Hloop |]; [| easy].
  apply precondition in Hloop; [easy | apply Hedges; auto].
Qed.

Lemma first_view_follows : follows (first_view N).
Proof.
  apply between_searches; try easy. exists []. cbn. rewrite <- no_loops.
  now split; [apply reached_initial |].
Qed.

(** Lemma 3. At a finished, full vertex a rotation is under way, or one begins. *)
Lemma rotation_so_far c :
  follows c -> is_blocked c (here c) -> walked c <> [] ->
  exists w front back,
    reachable c (front ++ back) (Some w) (len (walked c) - turned c + len back) /\
    walked c = back ++ front /\ len back <= turned c /\ walk N (here c) (walked c) (here c) /\
    is_blocked c w /\ forall e, In e back -> is_blocked c (source N e).
Proof.
  intros [| Hnow | w front back] Hblocked Hsome; [easy | | exists w, front, back; tauto].
  exists (here c), (walked c), []. rewrite app_nil_r, Z.add_0_r.
  pose proof (case_three_yields_cycle N Hinstance Hvacancy _ _
                (reachable_invariant _ _ _ _ Hnow) eq_refl Hblocked) as Hcycle.
  assert (0 <= turned c); [| easy].
  destruct Hnow as (steps & Hbounds%(unrotated_bounds N Hinstance Hvacancy) & _ & Hk). parts. lia.
Qed.

Lemma blocked_or_not c v : is_blocked c v \/ ~ is_blocked c v.
Proof. exact (finished_and_full_or_not N (State (placed c) (to_scan c) [] None) v). Qed.

(** ** One lemma for each tick that changes something *)

(** Between searches, the rules first start one at the kernel's root. *)
Lemma scan_follows c c' : follows c -> tick N c 1 c' -> follows c'.
Proof.
  intros Hfollows Htick. inversion_clear Htick as [e _ He Hsource | | | | |].
  assert (Hopen : ~ is_finished N c (here c)) by (intro Hfinished; now apply (Hfinished e)).
  assert (Hnow : reachable c (walked c) (Some (here c)) (len (walked c) - turned c)).
  { destruct Hfollows as [-> -> Hidle | | ? ? ? _ _ _ _ _ []]; try easy.
    apply (take_rule c _ _ _ (Search (here c)) _ _ _ _ Hidle); [| now rewrite app_nil_r | easy].
    now apply (start_search N (State _ _ _ _)). }
  apply in_step, (take_rule c _ _ _ (Scan e) _ _ _ _ Hnow); parts.
  - apply (case_I N (State _ _ _ _)); parts; congruence.
  - now rewrite app_nil_r.
  - rewrite len_app. change (len [e]) with 1. cbn [unrotated_after]. lia.
Qed.

(** A vertex with a free place is not within a rotation, so this is case (II) as it stands. *)
Lemma move_follows c c' : follows c -> tick N c 2 c' -> follows c'.
Proof.
  intros Hfollows Htick. inversion_clear Htick as [| front e Hfinished Hfree Hwalked | | | |].
  destruct Hfollows as [Hempty | Hnow | ? ? ? _ _ _ _ _ []]; [| | easy].
  { rewrite Hempty in Hwalked. now destruct front. }
  apply in_step, (take_rule c _ _ _ (Move e) _ _ _ _ Hnow); parts; [| easy |].
  - now apply (case_II N (State _ _ _ _) (here c)).
  - rewrite Hwalked, len_app. change (len [e]) with 1. cbn [unrotated_after]. lia.
Qed.

(** If the edge starts at another finished, full vertex, the rules go on waiting. If not, it is
    the edge that case (III) looks for. *)
Lemma rotate_follows c c' : follows c -> tick N c 3 c' -> follows c'.
Proof.
  intros Hfollows Htick. inversion_clear Htick as [| | rest e Hfinished Hfull Hwalked Hfresh | | |].
  destruct (rotation_so_far c Hfollows)
    as (w & front & back & Hnow & Hsplit & Hlen & Hcycle & Hw & Hback);
    [easy | rewrite Hwalked; now destruct rest |].
  rewrite Hwalked in *. destruct (longer_end rest [e] back front Hsplit) as (middle & -> & ->).
  { apply (f_equal len) in Hsplit. rewrite !len_app in Hsplit. lia. }
  rewrite <- (app_assoc middle), !len_app in Hnow. change (len [e]) with 1 in Hnow.
  destruct (blocked_or_not c (source N e)) as [Hblocked | Hopen].
  - apply (within_rotation _ w middle (e :: back)); parts; rewrite ?len_cons, ?len_app; auto.
    + destruct Hnow as (steps & ? & ? & ?). exists steps. auto with zarith.
    + lia.
    + exact (rotate_cycle N _ _ e [] Hcycle).
    + intros x [<- | Hx]; [exact Hblocked | now apply Hback].
  - apply in_step, (take_rule c _ _ _ (Rotate (e :: back)) _ _ _ _ Hnow); parts.
    + now apply (case_III N (State _ _ _ _) w middle e back).
    + now rewrite app_nil_r.
    + cbn [unrotated_after]. rewrite !len_cons, len_app. lia.
Qed.

(** With P empty at a finished vertex, the search has ended or case (IV) ends it. *)
Lemma search_ends c :
  follows c -> is_finished N c (here c) -> walked c = [] -> reachable c [] None 0.
Proof.
  intros Hfollows Hfinished Hempty.
  assert (Hend : forall w k, is_finished N c w -> reachable c [] (Some w) k ->
                             reachable c [] None 0).
  { intros w k Hw Hnow. apply (take_rule c _ _ _ EndSearch _ _ _ _ Hnow).
    - now apply (case_IV N (State _ _ _ _) w).
    - now rewrite app_nil_r.
    - destruct Hnow as (steps & Hbounds%(unrotated_bounds N Hinstance Hvacancy) & _ & <-).
      cbn in *. lia. }
  destruct Hfollows as [| Hnow | w front back Hnow Hsplit _ _ [Hw _]]; [easy | |];
    rewrite Hempty in *; [eauto |].
  symmetry in Hsplit. apply app_eq_nil in Hsplit as [-> ->]. eauto.
Qed.

Lemma tick_follows c case c' : follows c -> tick N c case c' -> follows c'.
Proof.
  intros Hfollows Htick. pose proof Htick as Hcase.
  destruct Hcase; eauto using scan_follows, move_follows, rotate_follows.
  apply between_searches; try easy. now apply (search_ends c).
Qed.

(** ** Lemma 6: the roots *)

(** Vertices before the root are finished, and the search comes back to an unfinished root. *)
Record swept (c : view) : Prop := {
  root_bounds : 0 <= root c <= vertex_count N;
  before_root : forall v, v < root c -> is_finished N c v;
  at_root : is_finished N c (root c) \/ here c = root c \/
            exists e, In e (walked c) /\ source N e = root c;
  after_last : root c = vertex_count N -> walked c = []
}.

Lemma to_scan_joins_vertices c e :
  follows c -> In e (to_scan c) -> is_vertex N (source N e) /\ is_vertex N (target N e).
Proof.
  intros [_ _ Hnow | Hnow | ? ? ? Hnow] He; apply reachable_invariant in Hnow;
    now apply Hinstance, (unscanned_waits N _ Hnow).
Qed.

Lemma first_view_swept : swept (first_view N).
Proof.
  split; cbn; auto; [split; [easy | apply precondition] |].
  intros v Hv e [[? _] _]%(to_scan_joins_vertices _ _ first_view_follows). lia.
Qed.

Lemma tick_swept c case c' : swept c -> tick N c case c' -> swept c'.
Proof.
  (* A scan from the root leaves an edge in P that starts there. When that edge moves, the pointer
     is back at the root. So the root is finished by the time P is empty at a finished vertex. *)
  intros Hswept Htick. pose proof Hswept as [Hbounds Hbefore Hroot Hlast].
  destruct Htick as [e Hlt He Hsource | front e Hfinished _ Hwalked | front e Hfinished _ Hwalked _
                    | Hlt Hfinished Hempty | |]; try exact Hswept;
    split; unfold is_finished in *; parts; auto; try lia;
    try (rewrite Hwalked in Hlast; intros Hend%Hlast; now destruct front).
  - intros v Hv x [Hx _]%in_remove. now apply Hbefore.
  - destruct Hroot as [Hroot | [Hroot | (x & Hx & Hroot)]].
    + left. intros x [Hx _]%in_remove. auto.
    + right; right. exists e. rewrite in_snoc. intuition congruence.
    + right; right. exists x. rewrite in_snoc. auto.
  - rewrite Hwalked in Hroot. destruct Hroot as [| [<- | (x & [Hx | ->]%in_snoc & ?)]]; eauto.
  - rewrite Hwalked in Hroot. cbn.
    destruct Hroot as [| [<- | (x & [Hx | ->]%in_snoc & ?)]]; eauto 6.
  - intros v Hv. destruct (Z.eq_dec v (root c)) as [-> |]; [| apply Hbefore; lia].
    rewrite Hempty in Hroot. now destruct Hroot as [| [<- | (x & [] & _)]].
Qed.

(** ** What the two ends of a run mean *)

Lemma done_is_plan c :
  follows c -> swept c -> root c = vertex_count N ->
  to_scan c = [] /\ walked c = [] /\ is_plan N (direct_moves N (moved c)).
Proof.
  (* Every vertex is before the root, so no edge is unscanned. *)
  intros Hfollows [_ Hbefore _ Hlast] Hroot.
  assert (Hnone : forall e, ~ In e (to_scan c)).
  { intros e He. destruct (to_scan_joins_vertices c e Hfollows He) as [[] _].
    apply (Hbefore (source N e)) in He; lia. }
  assert (Hempty : to_scan c = []).
  { destruct (to_scan c) as [| e]; [easy | destruct (Hnone e); now left]. }
  destruct (search_ends c Hfollows) as (steps & Hreached & <- & _); [now intros e ?%Hnone | auto |].
  do 2 (split; [auto |]). apply (plan_is_complete N Hinstance Hvacancy _ _ Hreached); [easy |].
  unfold within_limit. now replace (max_moves N) with (@None Z) by (symmetry; apply precondition).
Qed.

(** Lemmas 4 and 5. The rotation has passed every edge that was not rotated before. *)
Lemma stuck_is_infeasible c c' : follows c -> tick N c 5 c' -> ~ feasible N.
Proof.
  intros Hfollows Htick. inversion Htick as [| | | | Hfinished Hfull Hsome Hturned |]. subst c'.
  destruct (rotation_so_far c Hfollows)
    as (w & front & back & (steps & Hreached & _ & Hk) & Hsplit & _ & _ & Hw & Hback); try easy.
  eapply (stuck_means_no_plan N); try exact Hreached; try apply precondition.
  apply (whole_turn_is_stuck N Hinstance Hvacancy steps _ w front back); auto; [| lia].
  parts. intros [-> ->]%app_eq_nil. easy.
Qed.

(** ** What the code relies on *)

(** Lemma 3 again: P is a trail that ends at the pointer, also within a rotation. *)
Lemma walked_is_trail c :
  follows c ->
  (exists v, walk N v (walked c) (here c)) /\ waiting N (placed c) (walked c).
Proof.
  intros [-> _ _ | Hnow%reachable_invariant
         | w front back Hnow%reachable_invariant Hsplit _ Hcycle].
  - split; [now exists (here c) | easy].
  - split; [apply (trail N _ Hnow) | apply Hnow].
  - split; [eauto |]. intros e. rewrite Hsplit, in_rotated. apply Hnow.
Qed.

Lemma last_edge_is_sane c front e :
  follows c -> walked c = front ++ [e] ->
  is_edge N e /\ placed c e = source N e /\ target N e = here c.
Proof.
  intros [[v Hwalk] Hwaits]%walked_is_trail Hwalked. rewrite Hwalked in *.
  apply walk_snoc in Hwalk. destruct (Hwaits e) as [[] ?]; [apply in_elt | easy].
Qed.

Lemma first_view_sane : is_sane N (first_view N).
Proof.
  split; cbn; [apply first_view_swept | easy | apply range_NoDup | now intros []].
Qed.

Lemma tick_sane c case c' :
  follows c -> swept c -> is_sane N c -> tick N c case c' -> is_sane N c'.
Proof.
  (* The pointer goes only to an end of an edge, or to the next root. *)
  intros Hfollows Hswept [Hroot Hhere Honce Hlast] Htick.
  pose proof (tick_follows _ _ _ Hfollows Htick) as Hfollows'.
  split; [now apply (tick_swept c case) | | | intros front e; now apply last_edge_is_sane].
  - destruct Htick as [e _ He _ | ? e _ _ [He _]%Hlast | ? e _ _ [He _]%Hlast _ | | |];
      parts; auto; try (intros _; now apply Hinstance); [| unfold is_vertex; lia].
    intros _. now apply (to_scan_joins_vertices c).
  - destruct Htick; parts; auto. rewrite <- remove_alt. now apply NoDup_filter.
Qed.

End Network.
