(** The search for a horizontal order that meets a list of requirements.

    A requirement lists some options, of which one must hold. An option lists pairs [(c, d)], and holds if each [c]
    comes before its [d]. The search keeps the partial order that it has settled so far. It takes every option that is
    the last one left to its requirement, and branches only when there is no such option. *)
From Coq Require Import NArith Arith List.
Import ListNotations.

Definition requirement : Type := list (list (nat * nat)).
Definition impossible : requirement := [].

(** A strict partial order. Row [c] has bit [d] if [c] precedes [d]. *)
Definition partial_order : Type := list N.
Definition row (known : partial_order) (c : nat) : N := nth c known 0%N.
Definition precedes (known : partial_order) (c d : nat) : bool := N.testbit (row known c) (N.of_nat d).

Fixpoint add_to_row (c : nat) (bits : N) (known : partial_order) : partial_order :=
  match c with
  | O => N.lor (hd 0%N known) bits :: tl known
  | S c => hd 0%N known :: add_to_row c bits (tl known)
  end.

(** Put [c] and all that precedes it before [d] and all that follows it. *)
Definition put_before (known : partial_order) (c d : nat) : partial_order :=
  let from_d := N.setbit (row known d) (N.of_nat d) in
  let bit := N.of_nat c in
  add_to_row c from_d (map (fun bits => if N.testbit bits bit then N.lor bits from_d else bits) known).

(** The order with the pairs added, or nothing if they would close a cycle. *)
Fixpoint assume (known : partial_order) (pairs : list (nat * nat)) : list partial_order :=
  match pairs with
  | [] => [known]
  | (c, d) :: rest =>
      if precedes known c d then assume known rest
      else if ((c =? d) || precedes known d c)%bool then [] else assume (put_before known c d) rest
  end.

(** The order with each option of the requirement that it still allows. *)
Definition outcomes (known : partial_order) (r : requirement) : list partial_order := flat_map (assume known) r.

(** Settle each requirement that has one option left, and return those that have more. *)
Fixpoint propagate (known : partial_order) (todo : list requirement) : option (partial_order * list requirement) :=
  match todo with
  | [] => Some (known, [])
  | r :: rest =>
      match outcomes known r with
      | [] => None
      | [forced] => propagate forced rest
      | _ => match propagate known rest with Some (more, open) => Some (more, r :: open) | None => None end
      end
  end.

(** The same as [existsb], but [vm_compute] stops at the first success. *)
Fixpoint any {A} (f : A -> bool) (l : list A) : bool :=
  match l with [] => false | a :: rest => if f a then true else any f rest end.

(** Each round settles a requirement, so [rounds] need be no more than their number. *)
Fixpoint complete_order (rounds : nat) (known : partial_order) (todo : list requirement) : bool :=
  match propagate known todo, rounds with
  | Some (_, []), _ => true
  | Some (known, r :: rest), S rounds =>
      if length (r :: rest) <? length todo then complete_order rounds known (r :: rest)
      else any (fun chosen => complete_order rounds chosen rest) (outcomes known r)
  | _, _ => false
  end.

Definition can_be_met (todo : list requirement) : bool := complete_order (length todo) [] todo.
