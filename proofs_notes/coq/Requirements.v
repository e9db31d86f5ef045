(** The rules of SuitableOrders.v as tests, and as requirements on the horizontal order.

    The rules about the fixed parts are sign tests, so they can be run on known points and on unknown ones. *)
From Coq Require Import QArith List Bool.
From Upe Require Import Problem SuitableOrders SignTests Precedence.
Import ListNotations.
Local Open Scope nat_scope.
Local Open Scope lazy_bool_scope.

Section Instance.
  Variable I : instance.

  Definition all_parts : list nat := seq 0 (part_count I).
  Definition all_vertices : list nat := seq 0 (vertex_count I).
  Definition fixed_parts : list nat := filter (is_fixed I) all_parts.

  Definition for_edge {A} (c : nat) (f : edge -> A) (otherwise : A) : A :=
    match edge_of I c with Some e => f e | None => otherwise end.

  Definition is_straight (e : edge) : bool := match bends e with Some [] => true | _ => false end.
  Definition same_segment (e f : edge) : bool :=
    is_straight e && is_straight f && (tail e =? tail f) && (head e =? head f).

  Definition is_well_formed : bool :=
    forallb (fun c => for_edge c (fun e =>
      (tail e <? vertex_count I) && (head e <? vertex_count I) &&
      forallb (fun d => for_edge d (fun f => implb (same_segment e f) (c =? d)) true) all_parts) true) all_parts.

  (** * The rules about heights *)

  Section Heights.
    Variable no_higher : nat -> nat -> bool.

    Definition edges_can_rise : bool :=
      forallb (fun c => for_edge c (fun e => negb (no_higher (head e) (tail e))) true) all_parts.

    (** The rule Split, for the edge [c] and its end [v]. *)
    Definition splits (c v : nat) : list requirement :=
      map (fun g => [[(c, g); (v, g)]; [(g, c); (g, v)]])
        (filter (fun g => no_higher (lower_end I g) v &&&
          no_higher v (upper_end I g) &&& negb (is_end I v g)) all_parts).

    Definition all_splits : list requirement :=
      flat_map (fun c => for_edge c (fun e => splits c (tail e) ++ splits c (head e)) []) all_parts.

    (** Whether a horizontal order meets the requirements [facts], and obeys the rules about heights. *)
    Definition orderable (facts : list requirement) : bool := edges_can_rise &&& can_be_met (facts ++ all_splits).
  End Heights.

  (** * The rules about the fixed parts *)

  Section Points.
    Context {K : arithmetic}.
    Variable position : nat -> K * K.

    Definition exact_point (p : point) : K * K := (rational (fst p), rational (snd p)).

    Definition ask_lower (p q : K * K) : test K bool :=
      and_then (ask_order (snd p) (snd q)) (fun order => Answer (match order with Lt => true | _ => false end)).

    Definition ask_level (p q : K * K) : test K bool :=
      and_then (ask_order (snd p) (snd q)) (fun order => Answer (match order with Eq => true | _ => false end)).

    Fixpoint ask_rising (p : K * K) (later : list (K * K)) : test K bool :=
      match later with
      | [] => Answer true
      | q :: rest => and_then (ask_lower p q) (fun lower => if lower then ask_rising q rest else Answer false)
      end.

    (** Whether [corner] is left ([Lt]) or right ([Gt]) of a rising polyline that spans its height. *)
    Fixpoint ask_side (corner p : K * K) (later : list (K * K)) : test K comparison :=
      match later with
      | [] => ask_order (fst corner) (fst p)
      | q :: rest =>
          and_then (ask_lower q corner) (fun higher =>
          if higher then ask_side corner q rest
          else ask_order (multiply (subtract (fst corner) (fst p)) (subtract (snd q) (snd p)))
                         (multiply (subtract (fst q) (fst p)) (subtract (snd corner) (snd p))))
      end.

    Definition ask_fixed_rise : test K bool :=
      for_each fixed_parts (fun c => ask_rising (position (lower_end I c)) (later_corners I position exact_point c)).

    (** Whether [d] spans the height of the corner, and shares no end with [c] at that height. *)
    Definition ask_beside (c d : nat) (corner : K * K) : test K bool :=
      and_then (ask_lower corner (position (lower_end I d))) (fun under =>
      if under then Answer false else
      and_then (ask_lower (position (upper_end I d)) corner) (fun over =>
      if over then Answer false else
      for_each (filter (fun v => is_end I v d) [lower_end I c; upper_end I c])
        (fun v => and_then (ask_level corner (position v)) (fun level => Answer (negb level))))).

    (** What one corner of [c] requires of the order of [c] and [d]. *)
    Definition ask_fact (c d : nat) (corner : K * K) : test K (list requirement) :=
      and_then (ask_beside c d corner) (fun beside =>
      if beside then
        and_then (ask_side corner (position (lower_end I d)) (later_corners I position exact_point d)) (fun side =>
        Answer [match side with Lt => [[(c, d)]] | Gt => [[(d, c)]] | Eq => impossible end])
      else Answer []).

    (** What the corners require of the horizontal order, if the fixed parts rise. *)
    Definition ask_facts : test K (list requirement) :=
      collect fixed_parts (fun c => collect fixed_parts (fun d =>
        if c =? d then Answer []
        else collect (position (lower_end I c) :: later_corners I position exact_point c) (ask_fact c d))).
  End Points.
End Instance.
