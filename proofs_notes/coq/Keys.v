(** Finite sets of positive numbers, and ways to make such a key of an integer or of two keys. *)
From Coq Require Import ZArith List.
Require Import Lookup.
Import ListNotations.

Definition key_set : Type := table unit.
Definition has_key (s : key_set) (k : positive) : bool := if get s k then true else false.
Definition add_key (k : positive) (s : key_set) : key_set := put s k tt.
Definition set_of_keys (l : list positive) : key_set := fold_right add_key Leaf l.

(** The set of the keys, unless one occurs twice. *)
Fixpoint distinct_keys (l : list positive) : option key_set :=
  match l with
  | [] => Some Leaf
  | k :: rest =>
      match distinct_keys rest with
      | Some s => if has_key s k then None else Some (add_key k s)
      | None => None
      end
  end.

Definition integer_key (z : Z) : positive :=
  match z with Z0 => 1 | Zpos p => p~0 | Zneg p => p~1 end.

(** Each bit of [a] with a mark, and then [b]. *)
Fixpoint pair_key (a b : positive) : positive :=
  match a with
  | xH => b~1
  | xO rest => (pair_key rest b)~0~0
  | xI rest => (pair_key rest b)~1~0
  end.

Lemma integer_key_injective l m : integer_key l = integer_key m -> l = m.
Proof. destruct l, m; simpl; congruence. Qed.

Lemma pair_key_injective a b c d : pair_key a b = pair_key c d -> a = c /\ b = d.
Proof.
  revert c. induction a as [a IH | a IH |]; intros [c | c |] [= Same]; auto; now destruct (IH c Same) as [-> ->].
Qed.

Lemma has_add_key k s other : has_key (add_key k s) other = true <-> k = other \/ has_key s other = true.
Proof. unfold has_key, add_key. rewrite get_put. destruct (Pos.eqb_spec k other); intuition. Qed.

Lemma has_set_of_keys l k : has_key (set_of_keys l) k = true <-> In k l.
Proof. induction l as [| a l IH]; simpl; [now destruct k | now rewrite has_add_key, IH]. Qed.

Lemma distinct_keys_sound l : forall s, distinct_keys l = Some s -> NoDup l /\ s = set_of_keys l.
Proof.
  induction l as [| k l IH]; simpl; intros s.
  - intros [= <-]. split; constructor.
  - destruct (distinct_keys l) as [rest |]; [| easy]. destruct (IH _ eq_refl) as [Distinct ->].
    destruct (has_key _ k) eqn:Has; intros [= <-]. split; [| easy].
    constructor; [| easy]. now rewrite <- has_set_of_keys, Has.
Qed.

Lemma get_table_of_in {A} (l : list A) k a : get (table_of l) k = Some a -> In a l.
Proof.
  unfold table_of. generalize 1%positive. induction l as [| b l IH]; simpl; intro first; [now destruct k |].
  rewrite get_put. destruct (Pos.eqb first k); [intros [= ->] |]; eauto.
Qed.
