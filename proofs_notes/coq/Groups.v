(** The groups of live legs at a step, and which of them a pair of records routes (certificates/tables.md, section 4).

    A group notes the sources of its legs, which are the groups that they had in the operands. That is enough to tell
    whether a pair of records routes it, without visiting any leg. *)
From Coq Require Import NArith List Bool.
Require Import Derivations Masks LegSets Regions Ties.
Import ListNotations.
Local Open Scope lazy_bool_scope.

(** The names of a leg's groups in the main operand and in the side operand. Each list has at most one. *)
Definition source_names : Type := list N * list N.

(** Live legs of one vertex. *)
Record group := { members : leg_set; loose : bool; sources : list source_names }.

(** The number of the smallest leg. *)
Definition name (c : group) : N :=
  match map leg_number (smallest_members (members c)) with [] => 0%N | n :: rest => fold_right N.min n rest end.

(** The groups of a step, the sources of the legs that close there, and the legs that can use a corner under it. *)
Record grouping := { groups : list group; closing : list source_names; seen : leg_set }.

Definition no_groups : grouping := {| groups := []; closing := []; seen := NoLegs |}.

(** The name of the group of [l], if it has one. *)
Definition names_of (l : leg) (old : list group) : list N := map name (filter (fun c => contains (members c) l) old).

(** What is left of a group without the legs [apart], if anything. *)
Definition remainder (apart : leg_set) (source : N -> source_names) (c : group) : list group :=
  match without (members c) apart with
  | NoLegs => []
  | rest => [{| members := rest; loose := loose c; sources := [source (name c)] |}]
  end.

(** The group of a leg, and the other groups. *)
Fixpoint take_group (l : leg) (all : list group) : option (group * list group) :=
  match all with
  | [] => None
  | c :: rest =>
      if contains (members c) l then Some (c, rest)
      else match take_group l rest with Some (found, others) => Some (found, c :: others) | None => None end
  end.

Section Step.
  Variables (index : walk_index) (w : view).

  (** Each of the legs [apart] closes, or becomes a group of its own beside the groups [old]. *)
  Definition with_singles (apart : list leg) (source : leg -> source_names) (old : list group) (seen : leg_set)
      : grouping :=
    {| groups := map (fun l => {| members := single l; loose := false; sources := [source l] |})
                     (filter (fun l => negb (is_closed index w l)) apart) ++ old;
       closing := map source (filter (is_closed index w) apart);
       seen := seen |}.

  (** At a corner, the legs that end there take the place of the names that a main operand routes. *)
  Definition corner_groups (x : spot) : grouping :=
    with_singles (usable x) (fun l => ([leg_number l], [])) [] (set_of_legs (usable x)).

  (** Rules 1 to 4. A step without a side operand has [no_groups] for it. *)
  Definition regroup (is_cut : bool) (main more : grouping) : grouping :=
    let apart :=
      either_of (map (fun c => if is_cut &&& loose c then members c else both (members c) (seen main)) (groups more)) in
    with_singles (members_of apart) (fun l => (names_of l (groups main), names_of l (groups more)))
      (flat_map (remainder apart (fun n => ([n], []))) (groups main) ++
       flat_map (remainder apart (fun n => ([], [n]))) (groups more))
      (either (seen main) (seen more)).

  (** Rule 5, for one tie. *)
  Definition tie (rule : tie_rule) (e f : leg) (all : list group) : option (list group) :=
    match take_group e all with
    | Some (c, others) =>
        match take_group f others with
        | Some (d, rest) =>
            if tie_holds index w rule e f then
              Some ({| members := either (members c) (members d); loose := loose c || loose d || makes_loose w rule e;
                       sources := sources d ++ sources c |} :: rest)
            else None
        | None => None
        end
    | None => None
    end.

  (** The groups after all ties of a step, or [None] if one is not valid. *)
  Fixpoint tie_all (leg_numbered : N -> option leg) (wanted : list (tie_rule * N * N)) (all : list group)
      : option (list group) :=
    match wanted with
    | [] => Some all
    | (rule, i, j) :: later =>
        match leg_numbered i, leg_numbered j with
        | Some e, Some f => match tie rule e f all with Some tied => tie_all leg_numbered later tied | None => None end
        | _, _ => None
        end
    end.
End Step.

(** Whether the legs with this source are routed, if the operands' records route the groups [main] and [more]. *)
Definition is_routed (main more : list N) (source : source_names) : bool :=
  existsb (fun n => among n main) (fst source) ||| existsb (fun n => among n more) (snd source).

(** The groups that two records route together, or [None] if a leg closes that neither routes. *)
Definition route (now : grouping) : list N -> list N -> option (list N) :=
  let named := map (fun c => (name c, sources c)) (groups now) in
  fun main more =>
    if forallb (is_routed main more) (closing now)
    then Some (map fst (filter (fun c => forallb (is_routed main more) (snd c)) named))
    else None.
