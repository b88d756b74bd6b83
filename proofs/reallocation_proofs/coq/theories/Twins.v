(** * Computable twins of the definitions

    A definition in Statements.v is a proposition, so it cannot be run. Each has a twin here that
    can, with a proof that the two agree. The examples use the twins, and the tests compare them
    with the Python spec on small networks. A twin's name ends in b, for Boolean. Those of the
    components are in Components.v and Parking.v, whose proofs need them. *)

From Coq Require Import ZArith List Lia Bool ZifyBool Relations.
From Reallocation Require Import Statements Counting Moves Rules Components Parking Evacuation.
Import ListNotations.
Open Scope Z_scope.

(** ** Connectives and their twins *)

Definition decides (b : bool) (P : Prop) : Prop := b = true <-> P.

Lemma decides_true b P : decides b P -> b = true -> P.
Proof. intros []; auto. Qed.

Lemma decides_false b P : decides b P -> b = false -> ~ P.
Proof. intros [_ Hb] Hfalse Htrue%Hb. congruence. Qed.

Lemma decides_iff b P Q : decides b P -> (P <-> Q) -> decides b Q.
Proof. unfold decides. tauto. Qed.

Lemma decides_and a b P Q : decides a P -> decides b Q -> decides (a && b) (P /\ Q).
Proof. unfold decides. rewrite andb_true_iff. tauto. Qed.

Lemma decides_or a b P Q : decides a P -> decides b Q -> decides (a || b) (P \/ Q).
Proof. unfold decides. rewrite orb_true_iff. tauto. Qed.

Lemma decides_implies a b P Q : decides a P -> decides b Q -> decides (implb a b) (P -> Q).
Proof. unfold decides. rewrite implb_true_iff. tauto. Qed.

Lemma decides_not a P : decides a P -> decides (negb a) (~ P).
Proof. unfold decides. rewrite negb_true_iff, <- not_true_iff_false. tauto. Qed.

Lemma decides_all (l : list Z) test (among P : Z -> Prop) :
  (forall x, In x l <-> among x) -> (forall x, decides (test x) (P x)) ->
  decides (forallb test l) (forall x, among x -> P x).
Proof. unfold decides. rewrite forallb_forall. firstorder. Qed.

Lemma decides_some (l : list Z) test (among P : Z -> Prop) :
  (forall x, In x l <-> among x) -> (forall x, decides (test x) (P x)) ->
  decides (existsb test l) (exists x, among x /\ P x).
Proof. unfold decides. rewrite existsb_exists. firstorder. Qed.

Create HintDb twins.

(** Take a twin apart along its connectives. What is left is a comparison of integers, or a
    twin that is already known. *)
Ltac twin :=
  repeat first
    [ solve [auto with twins]
    | simple apply decides_and | simple apply decides_or | simple apply decides_not
    | simple apply decides_implies
    | simple apply decides_all; [solve [intros; (apply in_range || reflexivity)] | intro]
    | solve [unfold decides, is_vertex, is_edge, has_room; lia] ].

Section Twins.
Variable N : network.

(** ** Moves and plans *)

Definition edges : list Z := range (edge_count N).
Definition is_vertexb (v : Z) : bool := (0 <=? v) && (v <? vertex_count N).
Definition is_edgeb (e : Z) : bool := (0 <=? e) && (e <? edge_count N).

Definition within_capacityb (p : placement) : bool :=
  forallb (fun v => load N p v <=? capacity N v) (vertices N).

Definition may_gob (e here there : Z) : bool :=
  negb (here =? target N e) && (negb (here =? there) && (is_vertexb there &&
  ((there =? target N e) || ((there =? source N e) || via N e there)))).

Definition can_moveb (p : placement) (e there : Z) : bool :=
  is_edgeb e && (may_gob e (p e) there && (1 <=? free_space N p there)).

Fixpoint legalb (p : placement) (moves : plan) : bool :=
  match moves with
  | [] => true
  | (e, there) :: rest => can_moveb p e there && legalb (move p e there) rest
  end.

Definition within_limitb (moves : Z) : bool :=
  match max_moves N with Some limit => moves <=? limit | None => true end.

Definition is_instanceb : bool :=
  forallb (fun e => is_vertexb (source N e) && is_vertexb (target N e)) edges &&
  within_capacityb (source N).

Definition is_planb (moves : plan) : bool :=
  legalb (source N) moves &&
  (forallb (fun e => after (source N) moves e =? target N e) edges && within_limitb (len moves)).

Definition vacancy_ruleb : bool := within_capacityb (source N) && within_capacityb (target N).

Lemma within_capacity_twin p : decides (within_capacityb p) (within_capacity N p).
Proof. unfold within_capacityb, within_capacity. twin. Qed.

Lemma may_go_twin e here there : decides (may_gob e here there) (may_go N e here there).
Proof. unfold may_gob, may_go, is_vertexb. twin. Qed.
Hint Resolve within_capacity_twin may_go_twin : twins.

Lemma can_move_twin p e there : decides (can_moveb p e there) (can_move N p e there).
Proof. unfold can_moveb, can_move, is_edgeb. twin. Qed.

Lemma legal_twin moves : forall p, decides (legalb p moves) (legal N p moves).
Proof.
  induction moves as [| [e there] rest IH]; intros p; [easy |].
  apply decides_and; [apply can_move_twin | apply IH].
Qed.

Lemma within_limit_twin moves : decides (within_limitb moves) (within_limit N moves).
Proof. unfold within_limitb, within_limit. destruct (max_moves N); twin. Qed.
Hint Resolve legal_twin within_limit_twin : twins.

Lemma is_instance_twin : decides is_instanceb (is_instance N).
Proof. unfold is_instanceb, is_instance, is_vertexb. twin. Qed.

Lemma is_plan_twin moves : decides (is_planb moves) (is_plan N moves).
Proof. unfold is_planb, is_plan, all_delivered. twin. Qed.

Lemma vacancy_rule_twin : decides vacancy_ruleb (vacancy_rule N).
Proof. unfold vacancy_ruleb, vacancy_rule. twin. Qed.

(** ** The rules *)

Definition is_finalb (s : state) : bool :=
  match pointer s, unscanned s with None, [] => true | _, _ => false end.

Definition finishedb (s : state) (v : Z) : bool :=
  forallb (fun e => negb (source N e =? v)) (unscanned s).
Definition has_roomb (s : state) (v : Z) : bool := 1 <=? free_space N (place s) v.
Definition finished_and_fullb (s : state) (v : Z) : bool := finishedb s v && negb (has_roomb s v).

Lemma is_final_twin s : decides (is_finalb s) (is_final s).
Proof.
  unfold decides, is_finalb, is_final. destruct (pointer s), (unscanned s); intuition easy.
Qed.

Lemma finished_twin s v : decides (finishedb s v) (finished N s v).
Proof. unfold finishedb, finished. twin. Qed.
Hint Resolve finished_twin : twins.

Lemma finished_and_full_twin s v : decides (finished_and_fullb s v) (finished_and_full N s v).
Proof. unfold finished_and_fullb, finished_and_full, has_roomb. twin. Qed.
Hint Resolve finished_and_full_twin : twins.

(** What comes before [back] in the list, if the list ends so. *)
Definition before (back l : list Z) : option (list Z) :=
  let front := firstn (length l - length back) l in
  if list_eq_dec Z.eq_dec l (front ++ back) then Some front else None.

Lemma before_spec back l front : before back l = Some front <-> l = front ++ back.
Proof.
  unfold before. split.
  - destruct (list_eq_dec _ _ _); [now intros [= <-] | easy].
  - intros ->. rewrite app_length, Nat.add_sub, firstn_app, firstn_all, Nat.sub_diag, app_nil_r.
    now destruct (list_eq_dec _ _ _).
Qed.

Definition provided (test : bool) (s : state) : option state := if test then Some s else None.

Lemma provided_spec test P s s' : decides test P -> provided test s = Some s' <-> P /\ s = s'.
Proof. unfold decides. intros <-. destruct test; cbn; intuition congruence. Qed.

(** Where the step r leads from s, if the rules allow it. *)
Definition try_step (s : state) (r : rule) : option state :=
  match r, pointer s with
  | Search v, None =>
      provided (negb (finishedb s v)) (State (place s) (unscanned s) (path s) (Some v))
  | Scan e, Some w =>
      provided ((w =? source N e) && existsb (Z.eqb e) (unscanned s))
        (State (place s) (remove Z.eq_dec e (unscanned s)) (path s ++ [e]) (Some (target N e)))
  | Move e, Some w =>
      match before [e] (path s) with
      | Some front =>
          provided (finishedb s w && has_roomb s w)
            (State (move (place s) e (target N e)) (unscanned s) front (Some (source N e)))
      | None => None
      end
  | Rotate (e :: back), Some w =>
      match before (e :: back) (path s) with
      | Some front =>
          provided (finished_and_fullb s w && (negb (finished_and_fullb s (source N e)) &&
                    forallb (fun later => finished_and_fullb s (source N later)) back))
            (State (place s) (unscanned s) ((e :: back) ++ front) (Some (source N e)))
      | None => None
      end
  | EndSearch, Some w =>
      match path s with
      | [] => provided (finishedb s w) (State (place s) (unscanned s) [] None)
      | _ => None
      end
  | _, _ => None
  end.

Lemma member_twin e l : decides (existsb (Z.eqb e) l) (In e l).
Proof.
  unfold decides. rewrite existsb_exists. setoid_rewrite Z.eqb_eq.
  split; [now intros (x & Hx & ->) | eauto].
Qed.

Lemma try_step_twin s r s' : try_step s r = Some s' <-> applies N s r s'.
Proof.
  assert (Hsearch : forall v, decides (negb (finishedb s v)) (~ finished N s v)) by (intros; twin).
  assert (Hscan : forall w e, decides ((w =? source N e) && existsb (Z.eqb e) (unscanned s))
    (w = source N e /\ In e (unscanned s))) by (intros; twin; apply member_twin).
  assert (Hmove : forall w, decides (finishedb s w && has_roomb s w)
    (finished N s w /\ has_room N s w)) by (intros; unfold has_roomb; twin).
  assert (Hrotate : forall w v back,
    decides (finished_and_fullb s w && (negb (finished_and_fullb s v) &&
             forallb (fun later => finished_and_fullb s (source N later)) back))
      (finished_and_full N s w /\ ~ finished_and_full N s v /\
       forall later, In later back -> finished_and_full N s (source N later))) by (intros; twin).
  unfold try_step. split.
  - destruct r as [v | e | e | [| e back] |], (pointer s) as [w |] eqn:Hp; try discriminate.
    + rewrite provided_spec by apply Hsearch. intros [? <-]. now constructor.
    + rewrite provided_spec by apply Hscan. intros [[-> ?] <-]. now constructor.
    + destruct (before _ _) eqn:Hpath; [apply before_spec in Hpath | easy].
      rewrite provided_spec by apply Hmove. intros [[] <-]. now apply case_II with w.
    + destruct (before _ _) eqn:Hpath; [apply before_spec in Hpath | easy].
      rewrite provided_spec by apply Hrotate. intros [(? & ? & ?) <-]. now apply case_III with w.
    + destruct (path s) eqn:Hpath; [| easy].
      rewrite provided_spec by apply finished_twin. intros [? <-]. now apply case_IV with w.
  - intros [v -> ? | e -> ? | w ? e -> ? ? ->%before_spec | w ? e back -> ? ->%before_spec ? ?
           | w -> ? ->]; (eapply provided_spec; [auto with twins | auto]).
Qed.

(** Where these steps lead from the initial state, if the rules allow them all. *)
Definition replay (steps : list rule) : option state :=
  fold_left (fun now r => match now with Some s => try_step s r | None => None end)
    steps (Some (initial N)).

Lemma replay_twin steps s : replay steps = Some s <-> reached N steps s.
Proof.
  unfold replay. split.
  - revert s. induction steps as [| r steps IH] using rev_ind; intros s.
    + intros [= <-]. constructor.
    + rewrite fold_left_app. cbn. destruct (fold_left _ steps _) as [earlier |]; [| easy].
      intros Hstep%try_step_twin. apply reached_next with earlier; auto.
  - induction 1 as [| steps s r s' _ IH Hstep]; [reflexivity |].
    rewrite fold_left_app, IH. now apply try_step_twin.
Qed.

(** ** The conditions of the theorems *)

Definition strongly_connectedb (u v : Z) : bool := reachesb N u v && reachesb N v u.
Definition is_aboveb (u v : Z) : bool := reachesb N u v && negb (strongly_connectedb u v).
Definition is_minimalb (u : Z) : bool := forallb (fun v => negb (is_aboveb u v)) (vertices N).

Definition touches_an_edgeb (inside : Z -> bool) : bool :=
  existsb (fun e => inside (source N e) || inside (target N e)) (moving_edges N).

Definition condition_bb : bool :=
  forallb (fun v => implb (has_companyb N v) (has_placeb N v)) (vertices N).

Definition condition_b'b : bool :=
  forallb (fun v => implb (is_minimalb v) (implb (touches_an_edgeb (strongly_connectedb v))
    (has_free_spaceb N (strongly_connectedb v)))) (vertices N).

(** An edge joins u and v, or an item of u may park at v. So u is live if v is. *)
Definition leans_onb (u v : Z) : bool :=
  either_way (arcb N) u v ||
  existsb (fun e => (source N e =? u) && may_gob e u v) (moving_edges N).

Definition liveb (v : Z) : bool := has_free_spaceb N (through leans_onb (vertices N) v).

Definition least_moves : Z := moving_count N + len (full_components N).

(** That this is a twin of [feasible] is the theorem on parking. *)
Definition feasibleb : bool :=
  vacancy_ruleb &&
  (forallb (fun v => implb (in_full_componentb N v) (liveb v)) (vertices N) &&
   within_limitb least_moves).

Hypothesis Hinstance : is_instance N.

Lemma strongly_connected_twin u v : decides (strongly_connectedb u v) (strongly_connected N u v).
Proof. apply decides_and; now apply reachesb_spec. Qed.

Lemma is_above_twin u v : decides (is_aboveb u v) (is_above N u v).
Proof.
  apply decides_and; [now apply reachesb_spec | apply decides_not, strongly_connected_twin].
Qed.
Hint Resolve strongly_connected_twin is_above_twin : twins.

Lemma is_minimal_twin u : decides (is_minimalb u) (is_minimal N u).
Proof.
  apply decides_iff with (forall v, is_vertex N v -> ~ is_above N u v);
    [unfold is_minimalb; twin |].
  split; [| now intros Hminimal v _]. intros Hall v Habove. pose proof Habove as [Hdown Hother].
  destruct (connected_vertex N Hinstance u v) as [<- | Hv];
    [now apply reaches_connected | now apply Hother | now apply (Hall v)].
Qed.
Hint Resolve is_minimal_twin : twins.

Lemma condition_b_twin : decides condition_bb (condition_b N).
Proof.
  unfold condition_bb, condition_b. twin; [now apply has_companyb_spec | now apply has_placeb_spec].
Qed.

Lemma condition_b'_twin : decides condition_b'b (condition_b' N).
Proof.
  unfold condition_b'b, condition_b'. twin.
  - apply decides_some; [apply in_moving_edges | intros e; twin].
  - apply has_free_spaceb_spec, strongly_connected_twin.
Qed.

Definition leans_on (u v : Z) : Prop :=
  (arc N u v \/ arc N v u) \/ exists e, is_moving N e /\ source N e = u /\ may_go N e u v.

Lemma live_leans_on_a_place v : has_free_space N (clos_refl_trans Z leans_on v) <-> live N v.
Proof.
  assert (Hconnected : forall a b, connected N a b -> clos_refl_trans Z leans_on a b).
  { induction 1; [apply rt_step; now left | apply rt_refl | eauto using rt_trans]. }
  split.
  - intros (u & Hu & Hpath%clos_rt_rt1n & Hroom).
    induction Hpath as [| a b u [Harc | (e & He & <- & Hmay)] _ IH].
    + apply has_a_place. eexists. eauto using connected_refl.
    + apply live_is_shared with b; [now apply rt_step | auto].
    + eauto using borrows_a_place, connected_refl.
  - induction 1 as [v (u & Hu & Hpath & Hroom) | v e parking He Hv Hmay _ (u & Hu & Hpath & Hroom)];
      exists u; repeat apply conj; auto; try apply Hu.
    apply rt_trans with (source N e); [auto |]. apply rt_trans with parking; [| exact Hpath].
    apply rt_step. right. eauto.
Qed.

Lemma live_twin v : decides (liveb v) (live N v).
Proof.
  apply decides_iff with (2 := live_leans_on_a_place v), has_free_spaceb_spec, through_spec.
  - intros a b. apply decides_or; [apply decides_or; apply arcb_spec |].
    apply decides_some; [apply in_moving_edges | intros e; twin].
  - intros a b Hleans. apply in_vertices.
    destruct Hleans as [[Harc | Harc] | (e & _ & _ & Hmay)];
      [now apply arc_ends in Harc | now apply arc_ends in Harc | apply Hmay].
Qed.

Lemma feasible_twin : decides feasibleb (feasible N).
Proof.
  destruct (evacuation_theorem N Hinstance) as [_ Htheorem].
  destruct (Htheorem _ (full_components_spec N Hinstance)) as [Hfeasible _].
  apply decides_iff with (2 := iff_sym Hfeasible), decides_and; [apply vacancy_rule_twin |].
  apply decides_and; [| apply within_limit_twin].
  apply decides_iff with (forall v, is_vertex N v -> in_full_component N v -> live N v).
  - twin; [now apply in_full_componentb_spec | apply live_twin].
  - split; [| auto]. intros Hall v Hfull. apply Hall; [| exact Hfull].
    apply company_is_vertex, Hfull. exact Hinstance.
Qed.

End Twins.

(** A network from its capacities, its edges, the pairs (e, v) with v in W_e, and its limit. *)
Definition listed_network (capacities : list Z) (items parking : list (Z * Z)) (limit : option Z) :=
  let item e := nth (Z.to_nat e) items (0, 0) in
  {| vertex_count := len capacities;
     edge_count := len items;
     source e := fst (item e);
     target e := snd (item e);
     capacity v := nth (Z.to_nat v) capacities 0;
     via e v := existsb (fun '(x, there) => (x =? e) && (there =? v)) parking;
     max_moves := limit |}.
