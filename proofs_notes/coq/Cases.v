(** The cases of a refutation by tables: section 2 of certificates/tables.md.

    A component lies in one face, which has a corner for each of its drawn ends. The tree of cases tries each
    such face, until the components of some failure are all in the face of that failure. *)
From Coq Require Import NArith List Bool.
From Upe Require Import Lookup Keys Survey Derivations MissingGraph Failures.
Import ListNotations.
Local Open Scope N_scope.

(** A case names a component and a child for each face, or else a failure. *)
Inductive case := Branch (component : N) (children : list (N * N)) | Refuted (failure : N).

(** What a failure rules out: that all these components lie in this face. With no face, it rules out everything. *)
Definition exclusion : Type := option (N * list N).

(** The table with [a] as its member number [i]. *)
Definition store {A} (t : table A) (i : N) (a : A) : table A := put t (N.succ_pos i) a.

(** * Corners *)

(** The drawn vertex and the facing of each corner of a schedule, put before a list of others. *)
Fixpoint add_corners (f : facing) (t : schedule) (others : list (N * facing)) : list (N * facing) :=
  match t with
  | Start => others
  | Corner v => (v, f) :: others
  | Join _ main more => add_corners f main (add_corners f more others)
  | Cut _ main more => add_corners f main (add_corners (turn f) more others)
  | Place _ main | Split main | Merge main => add_corners f main others
  end.

(** The key of a drawn end, which is a vertex and a facing, and the key of such an end together with a face. *)
Definition end_key (x : N * facing) : positive := if snd x then (N.succ_pos (fst x))~0 else (N.succ_pos (fst x))~1.
Definition corner_key (c : N * facing * N) : positive := pair_key (end_key (fst c)) (N.succ_pos (snd c)).

(** Every corner with the number of its face, counted from [first]. *)
Fixpoint all_corners (first : N) (faces : list schedule) : list (N * facing * N) :=
  match faces with
  | [] => []
  | t :: rest => map (fun x => (x, first)) (add_corners Up t []) ++ all_corners (N.succ first) rest
  end.

(** The faces that have a corner for the drawn end [x], in the table that [note_corner] fills. *)
Definition faces_at (t : table (list N)) (x : N * facing) : list N :=
  match get t (end_key x) with Some faces => faces | None => [] end.

(** The corners come face by face, so a face that is listed already is at the front. *)
Definition note_corner (c : N * facing * N) (t : table (list N)) : table (list N) :=
  let faces := faces_at t (fst c) in
  if existsb (N.eqb (snd c)) (firstn 1 faces) then t else put t (end_key (fst c)) (snd c :: faces).

Section Components.
  Variable S : survey.

  (** * Components and their candidates *)

  (** The one or two sites on a missing edge. *)
  Definition sites_on (e : N) : list N :=
    first_site S e :: if is_drawn S (head_of S e) then [] else [vertex_site (head_of S e)].

  (** The sites of an edge take the name that one of them has, or else the name of the edge. *)
  Definition name_sites (names : table N) (e : N) : table N :=
    let known s others := match Lookup.find names s with Some name => name | None => others end in
    let name := fold_right known e (sites_on e) in
    fold_right (fun s t => store t s name) names (sites_on e).

  (** The name of each site's component. The order of the edges is a hint: each component should start with its
      smallest edge, and stay connected as it grows. In any other order, the components only come out smaller. *)
  Definition name_components (order : list N) : table N := fold_left name_sites order Leaf.

  (** The name of the component of a missing edge. *)
  Definition component_of (names : table N) (e : N) : option N := Lookup.find names (first_site S e).

  (** The drawn ends of an edge, each with the facing of the corners that it can use. *)
  Definition drawn_ends (e : N) : list (N * facing) :=
    filter (fun x => is_drawn S (fst x)) [(tail_of S e, Up); (head_of S e, Down)].

  (** For each component with a drawn end, the faces that have a corner for all such ends. *)
  Definition candidates (faces : list schedule) (names : table N) : table (list N) :=
    let corners := all_corners 0 faces in
    let by_end := fold_right note_corner Leaf corners in
    let corner_set := set_of_keys (map corner_key corners) in
    let narrow name x found :=
      store found name
        match Lookup.find found name with
        | Some earlier => filter (fun face => has_key corner_set (corner_key (x, face))) earlier
        | None => faces_at by_end x
        end in
    let visit e found :=
      match component_of names e with Some name => fold_right (narrow name) found (drawn_ends e) | None => found end in
    fold_right visit Leaf (missing_edges S).
End Components.

(** * The tree *)

Section Tree.
  Variables (cases : table case) (exclusions : table exclusion) (candidates : table (list N)).

  Definition is_assigned (assigned : table N) (face component : N) : bool :=
    match Lookup.find assigned component with Some chosen => chosen =? face | None => false end.

  (** The list has all the faces that are wanted, and is no longer than they need. *)
  Definition lists_exactly (listed wanted : list N) : bool :=
    let keys := set_of_keys (map N.succ_pos listed) in
    Nat.eqb (length listed) (length wanted) && forallb (fun face => has_key keys (N.succ_pos face)) wanted.

  (** Case [i] rules out that the components lie in the faces to which they are [assigned]. *)
  Fixpoint rules_out (depth : nat) (assigned : table N) (i : N) : bool :=
    match depth, Lookup.find cases i with
    | S _, Some (Refuted failure) =>
        match Lookup.find exclusions failure with
        | Some (Some (face, components)) => forallb (is_assigned assigned face) components
        | Some None => true
        | None => false
        end
    | S depth, Some (Branch component children) =>
        match Lookup.find candidates component, Lookup.find assigned component with
        | Some faces, None =>
            lists_exactly (map fst children) faces &&
            forallb (fun child => rules_out depth (store assigned component (fst child)) (snd child)) children
        | _, _ => false
        end
    | _, _ => false
    end.
End Tree.

(** Each case but the first is the child of exactly one earlier case. Soundness does not need this. It keeps the
    search linear, and the specification asks for it. *)
Definition is_tree (cases : list case) : bool :=
  let children c := match c with Branch _ children => map snd children | Refuted _ => [] end in
  let all := flat_map children cases in
  all_different (map N.succ_pos all) && Nat.eqb (S (length all)) (length cases) &&
  forallb (fun '(i, c) => forallb (N.ltb i) (children c)) (combine (positions 0 cases) cases).
