(** The paths of a failure, read as a graph of legs and links: section 3 of certificates/tables.md.

    Each edge of that graph is a *route*, a path of arcs in the missing graph. FailuresSound.v shows that a
    derivation for the missing graph stays one when the routes are contracted and all other arcs are dropped. *)
From Coq Require Import NArith List Bool.
From Upe Require Import Lookup Keys Survey Derivations MissingGraph.
From Upe Require Strands.
Import ListNotations.
Local Open Scope N_scope.

(** An end of an arc. Only [Divider] has the end [Nowhere]. *)
Inductive endpoint := Drawn (v : N) | Site (s : N) | Nowhere.

(** What an arc comes from, when it is followed in the direction [f]. *)
Definition source (f : facing) (k : arc) : endpoint :=
  match origin f k, k with Some s, _ => Site s | None, Leg l => Drawn (anchor l) | None, _ => Nowhere end.

(** The [parts] lead from [lower_end] through the sites [inner] to [upper_end]. *)
Record route := { lower_end : endpoint; inner : list N; upper_end : endpoint; parts : list arc }.

(** The route that consists of these arcs, if each ends at the site where the next one starts. *)
Fixpoint route_along (arcs : list arc) : option route :=
  match arcs with
  | [] => None
  | [k] => Some (Build_route (source Up k) [] (source Down k) arcs)
  | k :: rest =>
      match source Down k, route_along rest with
      | Site s, Some (Build_route (Site next) inner last _) =>
          if s =? next then Some (Build_route (source Up k) (s :: inner) last arcs) else None
      | _, _ => None
      end
  end.

(** A path with two drawn ends is parted after its first arc. The site there is its fresh vertex. *)
Definition part_at_fresh_vertex (arcs : list arc) : list (list arc) :=
  match arcs, source Up (hd Divider arcs), source Down (last arcs Divider) with
  | first :: rest, Drawn _, Drawn _ => [[first]; rest]
  | _, _, _ => [arcs]
  end.

Definition site_list (x : endpoint) : list N := match x with Site s => [s] | _ => [] end.
(** The sites at the ends of the routes, tail before head. *)
Definition end_sites (routes : list route) : list N :=
  flat_map (fun r => site_list (lower_end r) ++ site_list (upper_end r)) routes.

(** The first appearances of the members that are not among the keys [seen]. *)
Fixpoint unseen_members (seen : key_set) (l : list N) : list N :=
  match l with
  | [] => []
  | a :: rest =>
      if has_key seen (N.succ_pos a) then unseen_members seen rest
      else a :: unseen_members (add_key (N.succ_pos a) seen) rest
  end.

(** The members of a list, each once, in the order in which they first appear. *)
Definition first_appearances : list N -> list N := unseen_members Leaf.

(** The vertices of the graph. Each is numbered by its position here. *)
Definition graph_sites (routes : list route) : list N := first_appearances (end_sites routes).

(** The position of a site in a list that has it. *)
Fixpoint index_of (s : N) (sites : list N) : N :=
  match sites with t :: rest => if s =? t then 0 else N.succ (index_of s rest) | [] => 0 end.

(** Route number [i] as an edge of the graph. [Divider] stands for a route that is neither a leg nor a link. *)
Definition contracted (sites : list N) (i : N) (r : route) : arc :=
  match lower_end r, upper_end r with
  | Site s, Site t => Link i (index_of s sites) (index_of t sites)
  | Drawn v, Site s => Leg {| leg_number := i; owner := index_of s sites; anchor := v; leg_facing := Up |}
  | Site s, Drawn v => Leg {| leg_number := i; owner := index_of s sites; anchor := v; leg_facing := Down |}
  | _, _ => Divider
  end.

(** Each route with the edge that it becomes. *)
Fixpoint contract_all (sites : list N) (first : N) (routes : list route) : list (route * arc) :=
  match routes with
  | [] => []
  | r :: rest => (r, contracted sites first r) :: contract_all sites (N.succ first) rest
  end.

(** It tells the stub of an edge from its body. *)
Definition arc_key (k : arc) : positive :=
  match k with
  | Leg l => if leg_facing l then (N.succ_pos (leg_number l))~1 else (N.succ_pos (leg_number l))~0
  | Link number _ _ => (N.succ_pos number)~0
  | Divider => 1
  end.

Definition all_different (keys : list positive) : bool := if distinct_keys keys then true else false.

(** The graph that some paths of missing edges stand for, if they share no edge and no inner vertex. *)
Definition graph_of (S : survey) (paths : list (list N)) : option graph :=
  match Strands.map_all route_along (flat_map (fun path => part_at_fresh_vertex (flat_map (arcs_of S) path)) paths) with
  | Some routes =>
      let sites := graph_sites routes in
      let edges := map snd (contract_all sites 0 routes) in
      if all_different (map arc_key (flat_map parts routes)) &&
         all_different (map N.succ_pos (sites ++ flat_map inner routes)) &&
         forallb (fun k => match k with Divider => false | _ => true end) edges
      then Some {| vertex_count := N.of_nat (length sites); graph_edges := edges |}
      else None
  | None => None
  end.
