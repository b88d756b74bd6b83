(** * What the printed Python means

    This file is trusted, together with the printer, which writes Python in these words.

    An integer is a [Z], so it never wraps. A method maps the object and its arguments to
    [Some (object afterwards, result)]. It gives [None] if an index is out of range, or if a loop
    runs out of fuel. A negative index counts as out of range. *)

From Coq Require Import ZArith List Bool.
Local Open Scope Z_scope.

(** ** Arrays

    One type stands for lists, tuples, ranges and frozensets (in the order of their iteration).
    An array is a value, which is right because the printer lets no array that changes have a
    second name. *)

Record array (A : Type) := { len : Z; cell : Z -> A }.
Arguments len {A}.
Arguments cell {A}.

(** May [a[i]] be read or written? *)
Definition inside {A} (a : array A) (i : Z) : bool := (0 <=? i) && (i <? len a).

(** [a] after [a[i] = x]. *)
Definition store {A} (a : array A) (i : Z) (x : A) : array A :=
  {| len := len a; cell := fun j => if j =? i then x else cell a j |}.

(** [[x] * n] *)
Definition filled {A} (n : Z) (x : A) : array A := {| len := Z.max 0 n; cell := fun _ => x |}.

(** [range(low, high)] *)
Definition range (low high : Z) : array Z :=
  {| len := Z.max 0 (high - low); cell := fun i => low + i |}.

(** [list(a)], as a list of Coq's. *)
Definition elements {A} (a : array A) : list A :=
  map (fun i => cell a (Z.of_nat i)) (seq 0 (Z.to_nat (len a))).

(** [x in a] *)
Definition contains (a : array Z) (x : Z) : bool := existsb (Z.eqb x) (elements a).

(** ** Statements

    Each takes [rest], all that the method does afterwards. So [return] simply drops [rest]. *)

(** Stands before each statement, once for every index in it. *)
Definition require {R} (condition : bool) (rest : option R) : option R :=
  if condition then rest else None.

Definition call {S T R} (method : option (S * T)) (rest : S -> T -> option R) : option R :=
  match method with
  | Some (object, result) => rest object result
  | None => None
  end.

(** The [state] of a loop is the object and the locals that the loop changes. The body ends by
    passing the new state to its last argument, unless it returns. *)
Fixpoint for_list {A S R} (items : list A) (state : S)
    (body : S -> A -> (S -> option R) -> option R) (rest : S -> option R) : option R :=
  match items with
  | nil => rest state
  | item :: later => body state item (fun state => for_list later state body rest)
  end.

Definition for_each {A S R} (items : array A) := @for_list A S R (elements items).

(** Here [body] holds the loop's test and what follows the loop. Each test costs one of [fuel]. *)
Fixpoint while_loop {S R} (fuel : nat) (state : S)
    (body : S -> (S -> option R) -> option R) : option R :=
  match fuel with
  | O => None
  | Datatypes.S less => body state (fun state => while_loop less state body)
  end.
