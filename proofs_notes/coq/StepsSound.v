(** If the steps are accepted, no consistent choice of true literals satisfies all the inputs. *)
From Coq Require Import ZArith List Classical.
Require Import Lookup Keys Steps.
Import ListNotations.

Section Steps.
  Variable holds : Z -> Prop.
  Hypothesis consistent : forall l, holds l -> ~ holds (- l).

  Definition satisfied (c : clause) := exists l, In l c /\ holds l.
  Definition all_satisfied (earlier : table clause) := forall k c, get earlier k = Some c -> satisfied c.
  Definition all_false (falsified : key_set) := forall l, has_key falsified (integer_key l) = true -> ~ holds l.

  Lemma not_false_satisfied falsified c : all_false falsified -> satisfied c -> satisfied (not_false falsified c).
  Proof.
    intros Falsified (l & Member & Holds). exists l. split; [| easy]. apply filter_In. split; [easy |].
    destruct (has_key _ _) eqn:Has; [now destruct (Falsified l) | easy].
  Qed.

  Lemma propagate_sound earlier hints : all_satisfied earlier ->
    forall falsified, propagate earlier falsified hints = true -> ~ all_false falsified.
  Proof.
    intros Earlier. induction hints as [| hint rest IH]; simpl; [easy |]. intros falsified Check Falsified.
    destruct (find earlier hint) as [c |] eqn:Hinted; [simpl in Check | easy].
    destruct (not_false_satisfied falsified c Falsified (Earlier _ _ Hinted)) as (l & Member & Holds).
    destruct (not_false falsified c) as [| forced others]; [easy |].
    destruct (forallb _ others) eqn:Unit; [| easy].
    assert (forced = l) as ->.
    { destruct Member; [easy |]. rewrite forallb_forall in Unit. now apply Z.eqb_eq, Unit. }
    apply (IH _ Check). intros m [<-%integer_key_injective | Has]%has_add_key; auto.
  Qed.

  Lemma step_sound earlier c hints :
    all_satisfied earlier -> propagate earlier (set_of_keys (map integer_key c)) hints = true -> satisfied c.
  Proof.
    intros Earlier Check. apply NNPP. intro Fails. apply (propagate_sound _ _ Earlier _ Check).
    intros l (m & ->%integer_key_injective & Member)%has_set_of_keys%in_map_iff Holds. apply Fails. now exists l.
  Qed.

  Lemma replay_sound steps : forall earlier next, replay earlier next steps = true -> ~ all_satisfied earlier.
  Proof.
    induction steps as [| [c hints] rest IH]; simpl; [easy |]. intros earlier next Check Earlier.
    destruct (propagate _ _ _) eqn:Step; [| easy]. apply step_sound in Step; [| easy].
    destruct c; [now destruct Step |]. apply (IH _ _ Check). intros k d. rewrite get_put.
    destruct (Pos.eqb next k); [now intros [= <-] | apply Earlier].
  Qed.

  Theorem check_steps_sound inputs steps :
    check_steps inputs steps = true -> ~ (forall c, In c inputs -> satisfied c).
  Proof.
    intros Check Inputs. apply (replay_sound _ _ _ Check). intros k c Found.
    now apply Inputs, (get_table_of_in _ k).
  Qed.
End Steps.
