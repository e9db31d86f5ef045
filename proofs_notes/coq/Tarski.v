(** Whether some real values of the unknowns pass a sign test. That this can be decided is Tarski's theorem.

    One unknown is removed at a time: a test about polynomials becomes a test about their coefficients. The line of
    the unknown is cut into _cells_, which are points and open intervals, until each polynomial that the test asks
    about has one sign on each cell. As in the method of Cohen and Hormander, a polynomial is monotone on the cells of
    its derivative, so the signs at the ends of a cell tell whether it has a root there. A root is never computed.
    It is known by a way to find the sign of any other polynomial there, which is that of a remainder of lower degree.

    The cost grows very fast with the number of unknowns. *)
From Coq Require Import QArith List Bool.
From Upe Require Import SignTests Polynomials.
Import ListNotations.

Definition opposite (s t : comparison) : bool := match s, t with Lt, Gt | Gt, Lt => true | _, _ => false end.
Definition same_sign (s t : comparison) : bool :=
  match s, t with Lt, Lt | Eq, Eq | Gt, Gt => true | _, _ => false end.
Definition first_nonzero (s t : comparison) : comparison := match s with Eq => t | _ => s end.

Section Cells.
  (** The tests of this section ask about expressions of kind [L], among which are the coefficients. *)
  Context {K L : arithmetic}.
  Variable lift : forall A, test K A -> test L A.

  (** A real number, known by the signs that polynomials have there. *)
  Definition probe : Type := list K -> test L comparison.

  Inductive cell := Single (at_point : probe) | Interval (from to : probe).

  (** A search of a cell, given the one sign that some polynomial has on it. *)
  Definition search : Type := cell -> comparison -> test L bool.

  Definition constant_sign (p : list K) : test L comparison := lift _ (ask_sign (hd (rational 0) p)).

  (** Whether [p], which is strictly monotone on the cell, has a root in it. *)
  Definition has_root (p : list K) (c : cell) : test L bool :=
    match c with
    | Single at_point => and_then (at_point p) (fun s => Answer (same_sign s Eq))
    | Interval from to => and_then (from p) (fun s => and_then (to p) (fun t => Answer (opposite s t)))
    end.

  Section Step.
    (** [cut_lower] is [cut] for polynomials of a lower degree than [p]. *)
    Variables (cut_lower : list K -> cell -> search -> test L bool) (p : list K).

    (** The root of [p] in the cell [c], on which [p] is strictly monotone. *)
    Definition root_in (c : cell) (t : trimmed K) : probe := fun q =>
      let r := snd (remainder q t) in
      let has_sign s := cut_lower r c (fun part s' => if same_sign s s' then has_root p part else Answer false) in
      if (length r <=? 1)%nat then constant_sign r else
      and_then (has_sign Gt) (fun positive =>
      if positive then Answer Gt else and_then (has_sign Lt) (fun negative => Answer (if negative then Lt else Eq))).

    (** Cut a cell on which [p] is constant or strictly monotone. *)
    Definition cut_monotone (c : cell) (look : search) : test L bool :=
      match c with
      | Single at_point => and_then (at_point p) (fun s => look c s)
      | Interval from to =>
          and_then (from p) (fun s =>
          and_then (to p) (fun s' =>
          if opposite s s' then
            and_then (lift _ (trim p)) (fun trimming =>
            match trimming with
            | None => Answer false (* A polynomial that changes sign is not zero. *)
            | Some t =>
                let root := root_in c t in
                and_then (look (Interval from root) s) (fun found =>
                if found then Answer true else
                and_then (look (Interval root to) s') (fun found =>
                if found then Answer true else look (Single root) Eq))
            end)
          else look c (first_nonzero s s')))
      end.
  End Step.

  (** Cut [c] into cells on which [p] has one sign, and answer whether [look] succeeds on any of them.
      The degree of [p] is at most [degree]. *)
  Fixpoint cut (degree : nat) (p : list K) (c : cell) (look : search) : test L bool :=
    match degree, (length p <=? 1)%nat, c with
    | O, _, _ | _, true, _ => and_then (constant_sign p) (fun s => look c s)
    | _, _, Single at_point => and_then (at_point p) (fun s => look c s)
    | S lower, _, _ => cut lower (derivative p) c (fun part _ => cut_monotone (cut lower) p part look)
    end.

  (** Whether the test passes somewhere in the cell. *)
  Fixpoint passes_in (t : test (polynomials K) bool) (c : cell) : test L bool :=
    match t with
    | Answer passed => Answer passed
    | Ask p next => cut (length p) p c (fun part s => passes_in (next s) part)
    end.
End Cells.
Arguments probe : clear implicits.
Arguments cell : clear implicits.
Arguments search : clear implicits.

Section Unknown.
  Context {K : arithmetic}.

  (** The same test, with each expression as a constant polynomial. *)
  Fixpoint on_constants A (t : test K A) : test (polynomials K) A :=
    match t with
    | Answer a => Answer a
    | Ask c next => @Ask (polynomials K) A (constant c) (fun s => on_constants A (next s))
    end.

  (** What the test answers for all large values of the unknown. *)
  Fixpoint far_right {A} (t : test (polynomials K) A) : test K A :=
    match t with
    | Answer a => Answer a
    | Ask p next =>
        and_then (trim p) (fun trimming =>
        far_right (next (match trimming with Some t => leading_sign t | None => Eq end)))
    end.

  (** The interval from [- X] to [X], for a new unknown [X]. *)
  Definition around_zero : cell K (polynomials K) :=
    Interval (fun p => @ask_sign (polynomials K) (mirror p)) (@ask_sign (polynomials K)).

  (** Whether the test passes for some value of the unknown. Any value is in [around_zero] once that is large. *)
  Definition eliminate (t : test (polynomials K) bool) : test K bool :=
    far_right (passes_in on_constants t around_zero).
End Unknown.

(** A test with numbered inputs, which works with expressions of any kind. *)
Definition generic_test : Type := forall K : arithmetic, (nat -> K) -> test K bool.

(** Whether the test passes for some real values in place of the inputs that have the numbers [free]. *)
Fixpoint passes_for_some (free : list nat) (t : generic_test) (K : arithmetic) (inputs : nat -> K) : test K bool :=
  match free with
  | [] => t K inputs
  | i :: rest =>
      eliminate (passes_for_some rest t (polynomials K)
        (fun j => if (j =? i)%nat then unknown else constant (inputs j)))
  end.
