(** * The theorem on parking

    Parking.v shows that its conditions are needed. This file builds the plan. The search solves
    the components that have a free place. Then each full component in turn borrows a place from
    one that is solved, in the order in which they became live. *)

From Coq Require Import ZArith List Lia Bool Permutation Relations.
From Reallocation Require Import Statements Counting Moves Rules Components Theorems.
From Reallocation Require Import Parking Borrowing.
Import ListNotations.
Open Scope Z_scope.

Lemma len_filter_or (p q : Z -> bool) l :
  (forall x, q x = true -> p x = false) ->
  len (filter (fun x => p x || q x) l) = len (filter p l) + len (filter q l).
Proof.
  intros Hapart. induction l as [| x l IH]; [reflexivity |]. cbn [filter]. specialize (Hapart x).
  destruct (p x), (q x); cbn [orb]; rewrite ?len_cons; (lia || now discriminate Hapart).
Qed.

Lemma len_incl (l l' : list Z) : NoDup l -> incl l l' -> len l <= len l'.
Proof. intros Hnodup Hincl. now apply inj_le, NoDup_incl_length. Qed.

Section Evacuation.
Variable N : network.
Hypothesis Hinstance : is_instance N.
Hypothesis Hvacancy : vacancy_rule N.

(** ** Running the search on a part of the network *)

(** A region is a union of connected components. *)
Definition is_region (inside : Z -> bool) : Prop :=
  forall u v, connected N u v -> inside u = inside v.

Lemma component_is_region v : is_region (connectedb N v).
Proof.
  intros a b Hpath. apply eq_true_iff_eq. rewrite !connectedb_spec by exact Hinstance.
  split; eauto using connected_trans, connected_sym.
Qed.

(** The network in which the items outside the region stay put, and nothing parks. *)
Definition part (inside : Z -> bool) : network :=
  Build_network (vertex_count N) (edge_count N) (source N)
    (fun e => if inside (source N e) then target N e else source N e)
    (capacity N) (fun _ _ => false) None.

Section Part.
Variable inside : Z -> bool.
Hypothesis Hregion : is_region inside.

Lemma region_holds_edge e : is_edge N e -> inside (source N e) = inside (target N e).
Proof.
  intros He. destruct (Z.eq_dec (source N e) (target N e)); [congruence |].
  now apply Hregion, edge_connected.
Qed.

Lemma moving_in_part e : is_moving (part inside) e <-> is_moving N e /\ inside (source N e) = true.
Proof. unfold is_moving, is_edge. cbn. destruct (inside (source N e)); intuition easy. Qed.

Lemma part_is_instance : is_instance (part inside).
Proof.
  split; [| apply Hinstance]. intros e [Hsource Htarget]%(proj1 Hinstance).
  cbn. now destruct (inside (source N e)).
Qed.

(** A vertex in the region ends as it would in the whole network. Any other ends as it began. *)
Lemma part_keeps_vacancy_rule : vacancy_rule (part inside).
Proof.
  split; [apply Hvacancy |]. intros v Hv.
  apply Z.le_trans with (load N (if inside v then target N else source N) v).
  - apply (load_le N). intros e He%region_holds_edge <-. cbn.
    destruct (inside (source N e)) eqn:Hside; [now rewrite <- He | now rewrite Hside].
  - destruct (inside v); now apply Hvacancy.
Qed.

Lemma legal_in_part moves : forall p,
  (forall e, inside (source N e) = false -> p e = source N e) -> legal (part inside) p moves ->
  legal N p moves /\ forall e, In e (items moves) -> inside (source N e) = true.
Proof.
  induction moves as [| [e there] rest IH]; [easy |]. intros p Houtside [(He & Hmay & Hroom) Hrest].
  unfold may_go in Hmay. cbn in Hmay.
  destruct (inside (source N e)) eqn:Hside; [| now destruct Hmay as [[] _]; auto].
  destruct (IH (move p e there)) as [Hlegal Hitems]; [| exact Hrest |].
  - intros x Hx. rewrite move_other by congruence. auto.
  - split; [| now intros x [<- | Hx]; auto]. cbn [legal]. unfold can_move, may_go. intuition easy.
Qed.

Lemma full_cycle_of_part edges :
  is_full_cycle (part inside) edges ->
  is_full_cycle N edges /\ forall e, In e edges -> inside (source N e) = true.
Proof.
  intros [(Hsome & Hnodup & v & Hwalk) Hmoving Hfull Hsealed].
  setoid_rewrite moving_in_part in Hmoving. setoid_rewrite moving_in_part in Hsealed.
  split; [constructor | apply Hmoving]; [| apply Hmoving | exact Hfull |].
  - do 2 (split; [assumption |]). exists v. revert Hwalk Hmoving. generalize v at 1 3. clear.
    induction edges as [| e rest IH]; cbn; [easy |]. intros u [Hu Hwalk] Hmoving.
    rewrite (proj2 (Hmoving e (or_introl eq_refl))) in Hwalk. auto.
  - intros e x He Hx Htouches. destruct (Hmoving e He) as [_ Hinside].
    assert (Hside : inside (source N x) = true).
    { pose proof (region_holds_edge x (proj1 Hx)). destruct Htouches; congruence. }
    apply (Hsealed e); auto. cbn. now rewrite Hside.
Qed.

End Part.

(** The search cannot find a plan for a full component, so it is stuck on a cycle that holds
    every edge of the component. Start that cycle at e. *)
Lemma full_component_is_a_cycle e :
  is_moving N e -> ~ has_free_space N (connected N (source N e)) ->
  exists others, NoDup (e :: others) /\ walk N (target N e) others (source N e) /\
    forall x, In x (e :: others) <-> is_moving N x /\ connectedb N (source N e) (source N x) = true.
Proof.
  intros He Hfull. set (inside := connectedb N (source N e)).
  assert (Hregion : is_region inside) by apply component_is_region.
  assert (Hinside : forall v, inside v = true <-> connected N (source N e) v)
    by now apply connectedb_spec.
  assert (Hhome : inside (source N e) = true) by apply Hinside, connected_refl.
  destruct (plan_or_full_cycle _ (part_is_instance inside) (part_keeps_vacancy_rule _ Hregion))
    as [(moves & Hlegal & Hdelivered & _) | (edges & [Hcycle Hwithin]%full_cycle_of_part)];
    [exfalso | | exact Hregion].
  - destruct (free_places_spread (part inside) (fun v => inside v <> true)) with (e := e); auto.
    + intros v Hv Hroom Hpath%Hinside. apply Hfull. now exists v.
    + intros x v [[Hx _] Hside]%moving_in_part (_ & _ & _ & Hv). cbn in Hv. rewrite Hside in Hv.
      pose proof (region_holds_edge inside Hregion x Hx). intuition congruence.
    + now exists moves.
    + now apply moving_in_part.
  - assert (Hall : forall x, In x edges <-> is_moving N x /\ inside (source N x) = true).
    { intros x. split; [split; [now apply Hcycle | auto] |]. intros [Hx Hpath%Hinside].
      destruct (full_cycle_has_edge N edges Hcycle) as (y & Hy & _).
      destruct (full_cycle_is_component N edges y (source N x)) as (z & Hz & Hfrom); auto.
      - apply connected_trans with (source N e); [now apply connected_sym, Hinside, Hwithin | easy].
      - apply (cycle_is_sealed N edges Hcycle z); auto. }
    destruct (in_split e edges) as (front & back & ->); [now apply Hall |].
    destruct Hcycle as [(_ & Hnodup & v & [_ Hwalk]%rotate_cycle) _ _ _].
    exists (back ++ front). rewrite Permutation_app_comm in Hnodup.
    do 2 (split; [assumption |]). intros x. rewrite <- Hall. apply (in_rotated x front (e :: back)).
Qed.

(** ** Solving one component after another *)

Variable names : list Z.
Hypothesis Hnames : names_the_full_components N names.

(** A Move for each moving item of the region, and one for each of its full components. *)
Definition price (inside : Z -> bool) : Z :=
  len (filter (fun e => inside (source N e)) (moving_edges N)) + len (filter inside names).

(** The Moves deliver the items of the region, at its price, and touch no others. The region
    holds every component that has a free place. *)
Record solves (inside : Z -> bool) (moves : plan) : Prop := {
  solved_region : is_region inside;
  solved_places : forall v, has_free_space N (connected N v) -> inside v = true;
  solved_legal : legal N (source N) moves;
  solved_items : forall e, In e (items moves) -> inside (source N e) = true;
  solved_delivers :
    forall e, is_edge N e -> inside (source N e) = true -> after (source N) moves e = target N e;
  solved_price : len moves <= price inside
}.

(** No full cycle lies in a component with a free place, so there the search finds a plan. *)
Lemma solve_components_with_a_place : exists moves, solves (has_placeb N) moves.
Proof.
  pose proof (has_placeb_spec N Hinstance) as Hplace.
  assert (Hregion : is_region (has_placeb N)).
  { intros u v Hpath. apply eq_true_iff_eq. rewrite !Hplace.
    split; apply place_is_shared; auto using connected_sym. }
  destruct (plan_or_full_cycle _ (part_is_instance _) (part_keeps_vacancy_rule _ Hregion))
    as [(moves & Hlegal & Hdelivered & Hlen) | (edges & [Hcycle Hwithin]%full_cycle_of_part)];
    [| | exact Hregion].
  - exists moves. apply legal_in_part in Hlegal as [Hlegal Hitems]; [| easy].
    constructor; auto; [apply Hplace | |].
    + intros e He Hside. specialize (Hdelivered e He). cbn in Hdelivered.
      now rewrite Hside in Hdelivered.
    + rewrite Hlen. unfold price. pose proof (len_nonneg (filter (has_placeb N) names)).
      enough (moving_count (part (has_placeb N)) <=
        len (filter (fun e => has_placeb N (source N e)) (moving_edges N))) by lia.
      apply len_incl; [apply moving_edges_NoDup |]. intros e.
      now rewrite filter_In, !in_moving_edges, moving_in_part.
  - destruct (full_cycle_has_edge N edges Hcycle) as (e & He & _).
    destruct (full_cycle_has_no_free_space N edges e Hcycle He). now apply Hplace, Hwithin.
Qed.

(** A live vertex has a free place at the start, or an item leaves it or arrives there. *)
Lemma solved_vertex_has_room_sometime inside moves v :
  solves inside moves -> live N v -> inside v = true -> has_room_sometime N (source N) moves v.
Proof.
  intros [Hregion _ Hlegal _ Hdelivers _] Hlive Hv.
  assert (Hedge : forall e, is_moving N e -> source N e = v \/ target N e = v ->
    has_room_sometime N (source N) moves v).
  { intros e [He Hmoves] Hend. pose proof (region_holds_edge inside Hregion e He).
    apply (room_comes_by N e); [| apply Hinstance | exact Hlegal |].
    - destruct Hend as [<- | <-]; now apply Hinstance.
    - rewrite Hdelivers; intuition congruence. }
  destruct Hlive as [v (u & _ & Hpath & Hroom) | v e _ He Hpath _ _];
    apply clos_rt_rt1n in Hpath; inversion Hpath as [Hsame | k ? Harc _];
    try (destruct Harc as [(x & Hx & Hfrom & Hto) | (x & Hx & Hfrom & Hto)]; eauto).
  - now exists [], moves.
  - rewrite <- Hsame. eauto.
Qed.

Lemma price_of_full_component e cycle :
  is_moving N e -> ~ has_free_space N (connected N (source N e)) -> NoDup cycle ->
  (forall x, In x cycle -> is_moving N x /\ connectedb N (source N e) (source N x) = true) ->
  len cycle + 1 <= price (connectedb N (source N e)).
Proof.
  intros He Hfull Hnodup Hcycle. apply Z.add_le_mono.
  - apply len_incl; [exact Hnodup |]. intros x. rewrite filter_In, in_moving_edges. apply Hcycle.
  - destruct (proj2 (proj2 Hnames) (source N e)) as (name & Hin & Hpath).
    { split; [now apply edge_has_company | exact Hfull]. }
    apply (len_incl [name]); [repeat constructor; easy |]. intros ? [<- | []].
    now rewrite filter_In, connectedb_spec.
Qed.

(** The component of e is full, or it would be solved already. So it is a cycle, which turns
    while e borrows a place in the solved region. *)
Lemma solve_one_more inside moves e parking :
  solves inside moves -> is_moving N e -> inside (source N e) = false ->
  may_go N e (source N e) parking -> live N parking -> inside parking = true ->
  exists longer, solves (fun v => inside v || connectedb N (source N e) v) longer.
Proof.
  intros Hsolves He Hnew Hmay Hlive Hparking.
  pose proof (solved_vertex_has_room_sometime _ _ _ Hsolves Hlive Hparking) as Hroom.
  destruct Hsolves as [Hregion Hplaces Hlegal Hitems Hdelivers Hprice].
  assert (Hfull : ~ has_free_space N (connected N (source N e))) by (intros ?%Hplaces; congruence).
  assert (Hapart : forall v, connectedb N (source N e) v = true -> inside v = false).
  { intros v Hpath%connectedb_spec; [now rewrite <- (Hregion _ _ Hpath) | easy]. }
  destruct (full_component_is_a_cycle e He Hfull) as (others & Hnodup & Hwalk & Hcycle).
  destruct (borrow_a_place N Hinstance moves e parking others)
    as (longer & Hlegal' & Hlen & Hitems' & Hafter); auto.
  { intros x [Hx Hside%Hapart]%Hcycle. split; [exact Hx |]. intros Hin%Hitems. congruence. }
  { pose proof (region_holds_edge inside Hregion e (proj1 He)). congruence. }
  exists longer. constructor; auto.
  - intros u v Hpath. now rewrite (Hregion u v), (component_is_region _ u v).
  - now intros v ->%Hplaces.
  - intros x [->%Hitems | [_ ->]%Hcycle]%Hitems'; auto using orb_true_r.
  - intros x Hx Hside. rewrite Hafter.
    destruct (in_dec Z.eq_dec x (e :: others)) as [Hin | Hout]; [now apply deliver_in |].
    rewrite deliver_out by exact Hout. apply orb_true_iff in Hside as [Hold | Hside]; [auto |].
    rewrite after_others by (intros Hin%Hitems; apply Hapart in Hside; congruence).
    destruct (Z.eq_dec (source N x) (target N x)); [easy |]. destruct Hout. now apply Hcycle.
  - pose proof (price_of_full_component e _ He Hfull Hnodup (fun x => proj1 (Hcycle x))).
    unfold price in *. rewrite !len_filter_or by auto. lia.
Qed.

(** Solve first the component that lends the place, and then the one that borrows it. *)
Lemma solve_live_vertex v :
  live N v -> forall inside moves, solves inside moves ->
  exists wider longer,
    solves wider longer /\ wider v = true /\ forall u, inside u = true -> wider u = true.
Proof.
  induction 1 as [v Hplace | v e parking He Hv Hmay Hlive IH]; intros inside moves Hsolves.
  { exists inside, moves. auto using (solved_places _ _ Hsolves). }
  destruct (IH _ _ Hsolves) as (wider & longer & Hwider & Hparking & Hkeeps).
  destruct (wider (source N e)) eqn:Hside.
  - exists wider, longer. now rewrite (solved_region _ _ Hwider _ _ Hv).
  - destruct (solve_one_more wider longer e parking) as (longest & Hlongest); auto.
    eexists _, longest. split; [exact Hlongest |]. cbn beta. split; [| now intros u ->%Hkeeps].
    apply orb_true_iff. right. now apply connectedb_spec, connected_sym.
Qed.

Lemma solve_live_vertices wanted :
  (forall v, In v wanted -> live N v) ->
  exists inside moves, solves inside moves /\ forall v, In v wanted -> inside v = true.
Proof.
  induction wanted as [| v rest IH]; intros Hlive.
  - destruct solve_components_with_a_place as (moves & Hsolves). now exists (has_placeb N), moves.
  - destruct IH as (inside & moves & Hsolves & Hrest); [auto using in_cons |].
    destruct (solve_live_vertex v (Hlive v (in_eq _ _)) _ _ Hsolves)
      as (wider & longer & Hwider & Hv & Hkeeps).
    exists wider, longer. split; [exact Hwider |]. intros u [<- | Hu]; auto.
Qed.

(** Once every full component is solved, the items outside the region are those that stay put. *)
Lemma live_components_give_plan :
  (forall v, in_full_component N v -> live N v) -> within_limit N (moving_count N + len names) ->
  exists moves, is_plan N moves /\ len moves <= moving_count N + len names.
Proof.
  intros Hlive Hlimit. destruct Hnames as ([Hnodup _] & Hfull & Hcover).
  destruct (solve_live_vertices names) as (inside & moves & Hsolves & Hall); [auto |].
  destruct Hsolves as [Hregion Hplaces Hlegal Hitems Hdelivers Hprice].
  assert (Hlen : len moves <= moving_count N + len names).
  { apply (Z.le_trans _ _ _ Hprice), Z.add_le_mono; apply len_incl;
      auto using NoDup_filter, moving_edges_NoDup, incl_filter. }
  exists moves. repeat split; eauto using within_limit_le. intros e He.
  destruct (inside (source N e)) eqn:Hside; [auto |].
  rewrite after_others by (intros Hin%Hitems; congruence).
  destruct (Z.eq_dec (source N e) (target N e)); [easy |].
  destruct (Hcover (source N e)) as (name & Hin%Hall & Hsame%Hregion); [| congruence].
  split; [now apply edge_has_company | intros Hplace%Hplaces; congruence].
Qed.

End Evacuation.

(** A plan meets the conditions, the conditions give a plan of the stated length at most, and no
    plan is shorter. *)
Theorem evacuation_theorem : evacuation_theorem_statement.
Proof.
  intros N Hinstance. split; [eauto using full_components_spec |]. intros names Hnames least.
  pose proof (fun moves => no_plan_is_shorter N Hinstance names moves Hnames) as Hshortest.
  assert (Hneeded : feasible N ->
    vacancy_rule N /\ (forall v, in_full_component N v -> live N v) /\ within_limit N least).
  { intros Hfeasible. split; [now apply plan_keeps_vacancy_rule |].
    split; [intros v; now apply plan_needs_live |]. destruct Hfeasible as (moves & Hplan).
    apply within_limit_le with (len moves); [now apply Hshortest | apply Hplan]. }
  split; [split; [exact Hneeded |] | split; [exact Hshortest | intros Hconditions%Hneeded]].
  - intros (Hvacancy & Hlive & Hlimit).
    destruct (live_components_give_plan N Hinstance Hvacancy names) as (moves & Hplan & _); auto.
    now exists moves.
  - destruct Hconditions as (Hvacancy & Hlive & Hlimit).
    destruct (live_components_give_plan N Hinstance Hvacancy names) as (moves & Hplan & Hlen); auto.
    exists moves. auto using Z.le_antisymm.
Qed.
