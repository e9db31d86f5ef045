(** The checker for a refutation by clauses, which certificates/clauses.md specifies. *)
From Coq Require Import ZArith List Bool.
Require Import Problem Lookup Keys Strands Rules Steps.
Import ListNotations.
Local Open Scope lazy_bool_scope.

(** A height is named by a node that is at that height. *)
Inductive variable := Below (a b : node) | LeftOf (c d : N).

Record refutation := { parts : list part; variables : list variable; inputs : list clause; steps : list step }.

Definition read_variable (S : scene) (strands : table strand) (v : variable) : option claim :=
  match v with
  | Below a b => Some (height S a, height S b)
  | LeftOf c d =>
      match find strands c, find strands d with Some _, Some _ => Some (Strand c, Strand d) | _, _ => None end
  end.

(** What is claimed when the literal is false. *)
Definition denial (claims : table claim) (l : Z) : option claim :=
  match l with
  | Z0 => None
  | Zpos v => match get claims v with Some (a, b) => Some (b, a) | None => None end
  | Zneg v => get claims v
  end.

Definition check_inputs (S : scene) (listed : list strand) (claims : table claim) (inputs : list clause) : bool :=
  let strands := table_of listed in
  let rising := set_of_keys (rising_keys S listed) in
  forallb (fun c => match map_all (denial claims) c with
                    | Some denials => cannot_all_hold S strands rising denials
                    | None => false
                    end) inputs.

Definition only_declared_literals (claims : table claim) (steps : list step) : bool :=
  forallb (fun s => forallb (fun l => if denial claims l then true else false) (fst s)) steps.

Definition check_clauses (I : instance) (r : refutation) : bool :=
  let S := scene_of I in
  match map_all (read_part S) (parts r) with
  | Some listed =>
      match map_all (read_variable S (table_of listed)) (variables r) with
      | Some declared =>
          let claims := table_of declared in
          meet_only_at_ends listed &&&
          forallb (fun c => negb (same_item (fst c) (snd c))) declared &&&
          check_inputs S listed claims (inputs r) &&&
          only_declared_literals claims (steps r) &&&
          check_steps (inputs r) (steps r)
      | None => false
      end
  | None => false
  end.
