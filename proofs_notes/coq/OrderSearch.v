(** The searches for suitable orders.

    In an anchored instance every fixed part is known, and only the order of the heights matters. The search puts
    the missing vertices into the vertical order one by one, and turns back when no horizontal order is left.

    [instance] also allows a drawn edge with a missing end. Its straight pieces then move with that end, so the
    coordinates matter and not only their order. There the coordinates are unknowns, which Tarski.v eliminates. *)
From Coq Require Import QArith List Bool.
From Upe Require Import Problem SuitableOrders SignTests Tarski Precedence Requirements.
Import ListNotations.
Local Open Scope lazy_bool_scope.

(** * One height in each gap between the levels *)

Definition under_all (levels : list Q) : Q := fold_right (fun l t => if Qle_bool l t then l - 1 else t)%Q 0%Q levels.

(** A height over [low], and under every level that is over [low]. *)
Definition just_over (levels : list Q) (low : Q) : Q :=
  fold_right (fun l t => if Qle_bool l low then t else if Qle_bool l t then (low + l) * (1 # 2) else t)%Q
    (low + 1)%Q levels.

Definition same_fraction (p q : Q) : {p = q} + {p <> q}.
Proof. decide equality; [apply Pos.eq_dec | apply Z.eq_dec]. Defined.

Definition gaps (levels : list Q) : list Q :=
  nodup same_fraction (map Qred (under_all levels :: map (just_over levels) levels)).

Section Instance.
  Variable I : instance.

  Definition missing_vertices : list nat := filter (fun v => negb (is_drawn_vertex I v)) (all_vertices I).

  (** * Anchored instances *)

  (** The heights that are drawn or have been chosen. *)
  Definition heights : Type := nat -> option Q.

  Definition drawn_heights : heights := fun v => option_map snd (drawn_at I v).
  Definition with_height (known : heights) (v : nat) (h : Q) : heights :=
    fun u => if (u =? v)%nat then Some h else known u.

  Definition levels_of (known : heights) : list Q :=
    flat_map (fun v => match known v with Some h => [h] | None => [] end) (all_vertices I).

  (** It is false of a vertex that has no height yet, so no rule speaks of such a vertex. *)
  Definition known_no_higher (known : heights) (u v : nat) : bool :=
    match known u, known v with Some g, Some h => Qle_bool g h | _, _ => false end.

  (** Whether the vertices of [todo] have heights for which a horizontal order exists. *)
  Fixpoint choose_heights (facts : list requirement) (todo : list nat) (known : heights) : bool :=
    orderable I (known_no_higher known) facts &&&
    match todo with
    | [] => true
    | v :: rest => any (fun h => choose_heights facts rest (with_height known v h)) (gaps (levels_of known))
    end.

  Definition search_orders : bool :=
    run (@ask_fixed_rise I rationals (drawn_point I)) &&&
    choose_heights (run (@ask_facts I rationals (drawn_point I))) missing_vertices drawn_heights.

  (** * Any instance *)

  (** A missing vertex [v] has its coordinates in the inputs [2 v] and [2 v + 1]. *)
  Definition position_from {K : arithmetic} (inputs : nat -> K) (v : nat) : K * K :=
    match drawn_at I v with Some p => exact_point p | None => (inputs (2 * v), inputs (S (2 * v)))%nat end.

  (** The heights come first and are eliminated last, as each question is of degree one in the other coordinates. *)
  Definition unknowns : list nat :=
    map (fun v => S (2 * v)) missing_vertices ++ map (fun v => 2 * v)%nat missing_vertices.

  (** The pairs of vertices of which the first is no higher than the second. *)
  Definition ask_heights {K : arithmetic} (position : nat -> K * K) : test K (list (nat * nat)) :=
    collect (list_prod (all_vertices I) (all_vertices I)) (fun '(u, v) =>
      and_then (ask_lower (position v) (position u)) (fun higher => Answer (if higher then [] else [(u, v)]))).

  Definition is_listed (pairs : list (nat * nat)) (u v : nat) : bool :=
    existsb (fun pair => (fst pair =? u) && (snd pair =? v))%nat pairs.

  (** Whether a horizontal order is suitable for the points that the inputs give. *)
  Definition suitable_points : generic_test := fun K inputs =>
    let position := position_from inputs in
    and_then (ask_fixed_rise I position) (fun rise =>
    if rise then
      and_then (ask_facts I position) (fun facts =>
      and_then (ask_heights position) (fun pairs => Answer (orderable I (is_listed pairs) facts)))
    else Answer false).

  Definition search_points : bool := run (passes_for_some unknowns suitable_points rationals (fun _ => 0%Q)).
End Instance.
