(** The facts, and the two rules for input clauses: sections 2 and 3 of certificates/clauses.md. *)
From Coq Require Import NArith QArith List Bool.
Require Import Problem Lookup Keys Strands.
Import ListNotations.
Local Open Scope lazy_bool_scope.

(** What is put in order: heights, which are levels or belong to missing vertices, and strands by number. *)
Inductive item := Level (h : Q) | Free (n : node) | Strand (c : N).

(** The first item comes before the second. *)
Definition claim : Type := item * item.

Definition item_key (a : item) : positive :=
  match a with
  | Level h => (pair_key (Qden h) (integer_key (Qnum h)))~0~0
  | Free n => (node_key n)~1~0
  | Strand c => (N.succ_pos c)~1
  end.

Definition claim_key (c : claim) : positive := pair_key (item_key (fst c)) (item_key (snd c)).
Definition same_item (a b : item) : bool := Pos.eqb (item_key a) (item_key b).
Definition same_claim (c d : claim) : bool := same_item (fst c) (fst d) &&& same_item (snd c) (snd d).

(** Multiplication is slow for long numbers, so it is avoided where the denominators are the same. *)
Definition compare_rationals (p q : Q) : comparison :=
  if Pos.eqb (Qden p) (Qden q) then Z.compare (Qnum p) (Qnum q) else Qcompare p q.

Definition less (p q : Q) : bool := match compare_rationals p q with Lt => true | _ => false end.
Definition level (p q : point) : bool := match compare_rationals (snd p) (snd q) with Eq => true | _ => false end.

(** Whether [p] is left ([Lt]) or right ([Gt]) of the rising line through [a] and [b]. *)
Definition side_of_line (p a b : point) : comparison :=
  compare_rationals ((fst p - fst a) * (snd b - snd a)) ((fst b - fst a) * (snd p - snd a)).

Section Rules.
  Variables (S : scene) (strands : table strand) (rising : key_set).

  Definition height (n : node) : item := match spot S n with Some p => Level (snd p) | None => Free n end.

  (** [rising] is the set of these keys. *)
  Definition rising_keys (listed : list strand) : list positive :=
    map (fun c => claim_key (height (source c), height (target c))) (filter (fun c => negb (straight c)) listed).

  Definition drawn_ends (c : strand) : list point :=
    flat_map (fun n => match spot S n with Some p => [p] | None => [] end) (ends c).

  (** On which side a point is of each known point of [d] at its height. *)
  Definition sides_of_point (d : strand) (p : point) : list comparison :=
    map (fun q => compare_rationals (fst p) (fst q)) (filter (level p) (drawn_ends d)) ++
    match spot S (source d), spot S (target d) with
    | Some a, Some b =>
        if straight d &&& less (snd a) (snd p) &&& less (snd p) (snd b) then [side_of_line p a b] else []
    | _, _ => []
    end.

  Definition sides (c d : strand) : list comparison := flat_map (sides_of_point d) (drawn_ends c).

  Definition known_left (c d : strand) : bool :=
    existsb (fun side => match side with Lt => true | _ => false end) (sides c d) |||
    existsb (fun side => match side with Gt => true | _ => false end) (sides d c).

  Definition is_fact (a b : item) : bool :=
    match a, b with
    | Strand i, Strand j =>
        match find strands i, find strands j with Some c, Some d => known_left c d | _, _ => false end
    | Level g, Level h => less g h ||| has_key rising (claim_key (a, b))
    | _, _ => has_key rising (claim_key (a, b))
    end.

  Definition leads_to (a b : item) : bool := same_item a b ||| is_fact a b.

  (** From [a] through the claims to [goal]. *)
  Fixpoint is_chain (a : item) (claims : list claim) (goal : item) : bool :=
    match claims with
    | [] => leads_to a goal
    | (first, second) :: rest => leads_to a first &&& is_chain second rest goal
    end.

  Definition is_cycle (denials : list claim) : bool :=
    match denials with (first, second) :: rest => is_chain second rest first | [] => false end.

  Definition is_given (denials : list claim) (a b : item) : bool :=
    existsb (same_claim (a, b)) denials ||| is_fact a b.

  Definition splits_at (denials : list claim) (g d : strand) (v : node) : bool :=
    existsb (fun n => Pos.eqb (node_key v) (node_key n)) (ends d) &&&
    is_given denials (height (source g)) (height v) &&& is_given denials (height v) (height (target g)).

  Definition is_split (denials : list claim) : bool :=
    match denials with
    | (Strand i, Strand j) :: (Strand j', Strand k) :: _ =>
        match find strands i, find strands j, find strands k with
        | Some c, Some g, Some d => (j =? j')%N &&& existsb (splits_at denials g d) (ends c)
        | _, _, _ => false
        end
    | _ => false
    end.

  Definition cannot_all_hold (denials : list claim) : bool := is_cycle denials ||| is_split denials.
End Rules.
