(** The checker for a refutation by tables: certificates/tables.md.

    The certificate gives the cases and the failures. The rest of the evidence is hints, which say what the faces
    and the components are, and which are tested against the instance. *)
From Coq Require Import NArith QArith List Bool.
From Upe Require Import Problem Lookup Keys Survey Derivations Plans Failures Cases FaceTables.
From Upe Require Strands.
Import ListNotations.
Local Open Scope lazy_bool_scope.

(** A failure with no face is in the empty plane. An edge is named by its position among all edges. *)
Record failure := { failure_face : option N; failure_paths : list (list N); failure_tables : list step_table }.

Record tables_evidence := {
  (** One drawn vertex at each level, from bottom to top. *)
  level_hints : list N;
  (** The plan of each face. *)
  face_plans : list plan;
  (** The missing edges, component by component. *)
  edge_order : list N;
  table_cases : list case;
  table_failures : list failure
}.

(** Whether the tables of a failure show that its graph cannot be drawn along a schedule. *)
Definition fails_along (S : survey) (t : schedule) (f : failure) : bool :=
  match graph_of S (failure_paths f) with Some g => check_face g t (failure_tables f) | None => false end.

Definition edge_set (edges : list N) : key_set := set_of_keys (map N.succ_pos edges).
(** Whether all the edges are in a set that [edge_set] has made. *)
Definition all_among (s : key_set) (edges : list N) : bool := forallb (fun e => has_key s (N.succ_pos e)) edges.

(** A failure in the plane is one in the only face of a survey that ignores all that is drawn. *)
Definition fails_in_plane (I : instance) (f : failure) : bool :=
  let blank := survey_of I [] in
  let has_point := tabulate (fun p : option point => if p then true else false) false (vertices I) in
  let edges := concat (failure_paths f) in
  forallb (fun e => negb (has_point (tail_of blank e) || has_point (head_of blank e))) edges &&&
  all_among (edge_set (missing_edges blank)) edges &&& are_all_faces blank [plane] &&&
  fails_along blank (schedule_of plane) f.

(** What a failure rules out, if its tables are right. *)
Definition exclusion_of (I : instance) (S : survey) (missing : key_set) (faces : table schedule) (names : table N)
    (f : failure) : option exclusion :=
  let edges := concat (failure_paths f) in
  match failure_face f with
  | None => if fails_in_plane I f then Some None else None
  | Some face =>
      match Lookup.find faces face, Strands.map_all (component_of S names) edges with
      | Some t, Some components =>
          if all_among missing edges &&& fails_along S t f
          then Some (Some (face, first_appearances components)) else None
      | _, _ => None
      end
  end.

(** The hints are right, every failure is right, and the cases lead from the root to failures only. *)
Definition check_tables (I : instance) (e : tables_evidence) : bool :=
  let height_of := tabulate (fun p => match p with Some (_, h) => h | None => 0%Q end) 0%Q (vertices I) in
  let levels := map height_of (level_hints e) in
  let S := survey_of I levels in
  let missing := edge_set (missing_edges S) in
  let faces := map schedule_of (face_plans e) in
  let names := name_components S (edge_order e) in
  increasing levels &&& are_all_faces S (face_plans e) &&& all_among missing (edge_order e) &&&
  is_tree (table_cases e) &&&
  match Strands.map_all (exclusion_of I S missing (table_of faces) names) (table_failures e) with
  | Some exclusions =>
      rules_out (table_of (table_cases e)) (table_of exclusions) (candidates S faces names)
                (length (table_cases e)) Leaf 0
  | None => false
  end.
