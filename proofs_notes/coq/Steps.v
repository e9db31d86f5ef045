(** Deriving the empty clause by unit propagation along hints: section 4 of certificates/clauses.md. *)
From Coq Require Import ZArith List.
Require Import Lookup Keys.
Import ListNotations.

(** The literals of variable [v] are [v] and [-v]. *)
Definition clause : Type := list Z.

(** A clause, and the numbers of the earlier clauses that it follows from. *)
Definition step : Type := clause * list N.

Definition not_false (falsified : key_set) (c : clause) : clause :=
  filter (fun l => negb (has_key falsified (integer_key l))) c.

(** Each hint but the last forces one literal, and the last is false. *)
Fixpoint propagate (earlier : table clause) (falsified : key_set) (hints : list N) : bool :=
  match hints with
  | [] => false
  | hint :: rest =>
      match option_map (not_false falsified) (find earlier hint) with
      | None => false
      | Some [] => if rest then true else false
      | Some (l :: others) =>
          if forallb (Z.eqb l) others then propagate earlier (add_key (integer_key (- l)) falsified) rest else false
      end
  end.

(** [next] is the key that the first of the steps gets. *)
Fixpoint replay (earlier : table clause) (next : positive) (steps : list step) : bool :=
  match steps with
  | [] => false
  | (c, hints) :: rest =>
      if propagate earlier (set_of_keys (map integer_key c)) hints then
        match c, rest with
        | [], [] => true
        | _, _ => replay (put earlier next c) (Pos.succ next) rest
        end
      else false
  end.

Definition check_steps (inputs : list clause) (steps : list step) : bool :=
  replay (table_of inputs) (Pos.of_succ_nat (length inputs)) steps.
