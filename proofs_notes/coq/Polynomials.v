(** Polynomials in one unknown, whose coefficients are expressions of any kind.

    A polynomial is the list of its coefficients, from the constant term up. Polynomials are expressions themselves,
    so polynomials in several unknowns are polynomials whose coefficients are polynomials. *)
From Coq Require Import QArith List.
From Upe Require Import SignTests.
Import ListNotations.

Section Polynomials.
  Context {K : arithmetic}.

  (** The polynomial [c + X * p]. *)
  Definition horner (c : K) (p : list K) : list K :=
    match p with [] => if plainly_zero c then [] else [c] | _ => c :: p end.

  Definition constant (c : K) : list K := horner c [].
  Definition unknown : list K := [rational 0; rational 1].

  Fixpoint sum (p q : list K) : list K :=
    match p, q with
    | [], r | r, [] => r
    | c :: p, d :: q => horner (add c d) (sum p q)
    end.

  Definition scale (c : K) (p : list K) : list K := map (multiply c) p.

  Fixpoint product (p q : list K) : list K :=
    match p, q with
    | c :: p, _ :: _ => sum (scale c q) (horner (rational 0) (product p q))
    | _, _ => []
    end.

  (** The polynomial [p (- X)]. *)
  Fixpoint mirror (p : list K) : list K :=
    match p with [] => [] | c :: p => c :: map negate (mirror p) end.

  Fixpoint derivative (p : list K) : list K :=
    match p with
    | _ :: (_ :: _) as q => sum q (rational 0 :: derivative q)
    | _ => []
    end.

  (** A polynomial as its lower terms and a leading coefficient, which is not zero and has the given sign. *)
  Record trimmed := { lower_terms : list K; leading : K; leading_sign : comparison }.

  (** It answers [None] if all the coefficients are zero. *)
  Fixpoint trim (p : list K) : test K (option trimmed) :=
    match p with
    | [] => Answer None
    | c :: rest =>
        and_then (trim rest) (fun higher =>
        match higher with
        | Some t => Answer (Some (Build_trimmed (c :: lower_terms t) (leading t) (leading_sign t)))
        | None =>
            and_then (ask_sign c) (fun s => Answer (match s with Eq => None | _ => Some (Build_trimmed [] c s) end))
        end)
    end.

  (** Division of [q] by [t] without fractions. It returns a positive factor [m], and the remainder of [m * q]. *)
  Fixpoint remainder (q : list K) (t : trimmed) : K * list K :=
    match q with
    | [] => (rational 1, [])
    | c :: rest =>
        let (m, r) := remainder rest t in
        let r := multiply m c :: r in
        if (length r <=? length (lower_terms t))%nat then (m, r) else
        let signed a := match leading_sign t with Lt => negate a | _ => a end in
        (multiply (signed (leading t)) m,
         sum (scale (signed (leading t)) (removelast r)) (scale (negate (signed (last r c))) (lower_terms t)))
    end.
End Polynomials.
Arguments trimmed : clear implicits.

Definition polynomials (K : arithmetic) : arithmetic := {|
  expression := list K;
  rational q := constant (rational q);
  add := sum;
  multiply := product;
  plainly_zero p := match p with [] => true | _ => false end
|}.
